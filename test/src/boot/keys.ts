import { sh } from '../../support/tools.ts';
import { BARE_TREE, boardIn, folderWith, makeFit } from './images.ts';

export const LOAD_FIT = 'load hostfs - 2000000 image.fit';

/** A node that mkimage fills with a signature. In a configuration, `images` are the properties that it follows. */
export function signature(key, { algorithm = 'sha256,rsa2048', images = [] } = {}) {
  const covers = images.length > 0 ? `sign-images = ${images.map((name) => `"${name}"`).join(', ')};` : '';
  return `signature-${key} { algo = "${algorithm}"; key-name-hint = "${key}"; ${covers} };`;
}

/** A folder with an RSA key for each of `keys`, and a `board.dtb` that has room for them. */
export function folderWithKeys(...keys) {
  const makeKey = (key) =>
    `openssl req -x509 -newkey rsa:2048 -nodes -subj /CN=${key}/ -keyout ${key}.key -out ${key}.crt`;
  return folderWith(`echo '${BARE_TREE}' | dtc -q -p 8192 -o board.dtb\n${keys.map(makeKey).join('\n')}`);
}

/** Makes `image.fit`, and makes `board.dtb` require the keys that signed it. */
export const signAndRequire = (folder, source) => sh(folder, makeFit(source, '-k . -K board.dtb -r'));

/** Makes `image.fit`, and leaves `board.dtb` as it is. */
export const sign = (folder, source) => sh(folder, makeFit(source, '-k .'));

/** Runs `script` on a new board with `board.dtb`, once `image.fit` is loaded. */
export async function runOnFit(folder, script = 'bootm 2000000') {
  const board = await boardIn(folder, { tree: `${folder}/board.dtb` });
  return board.run(`${LOAD_FIT}; ${script}`);
}
