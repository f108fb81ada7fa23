import { describe, expect } from 'vitest';
import { sh, testWith } from '../../support/tools.ts';
import { BARE_TREE, boardIn, fitSource, folderWith, makeFit } from './images.ts';

const test = testWith('mkimage', 'dtc', 'fdtput', 'openssl');

const rsaKey = (bits) => `openssl req -x509 -newkey rsa:${bits} -nodes -subj /CN=dev/ -keyout dev.key -out dev.crt`;
const KEYS = {
  'sha256,rsa2048': rsaKey(2048),
  'sha512,rsa3072': rsaKey(3072),
  'sha256,ecdsa256': 'openssl ecparam -name prime256v1 -genkey -noout -out dev.pem',
};

/** `board.dtb` requires the key that signed `image.fit`. */
function signed(algorithm, level, { more = '', flags = '' } = {}) {
  const node = (covers) => `signature-1 { algo = "${algorithm}"; key-name-hint = "dev"; ${covers} ${more} };`;
  const single = (parts) => fitSource(parts).replace(/^ *extra \{.*$/m, '');
  const byConfiguration = single({ inConfiguration: node('sign-images = "kernel", "ramdisk", "fdt", "loadables";') });
  // Debian's mkimage writes an ECDSA key only once, only below a node that exists, and without `required`.
  return folderWith(`echo '${BARE_TREE}' | dtc -q -p 4096 -o board.dtb; fdtput -c board.dtb /signature
    ${KEYS[algorithm]}
    ${makeFit(byConfiguration, `${flags} -k . -K board.dtb -r`)}
    ${level === 'image' ? makeFit(single({ inImage: node('') }), '-k .') : ''}
    fdtput -ts board.dtb /signature/$(fdtget -l board.dtb /signature) required ${level}`);
}

async function boots(folder, change = 'true') {
  sh(folder, `cp image.fit tried.fit; ${change}`);
  const board = await boardIn(folder, { tree: `${folder}/board.dtb` });
  return (await board.run('load hostfs - 2000000 tried.fit; bootm 2000000')).ending === 'handoff';
}

const put = (node, property, value, type = 's') => `fdtput -t${type} tried.fit ${node} ${property} ${value}`;
const hashOfX = '$(printf "x\\0" | sha256sum | cut -c-64 | sed "s/../& /g")';
const replace = (image) =>
  `${put(`/images/${image}`, 'data', 'x')}; ${put(`/images/${image}/hash-1`, 'value', hashOfX, 'bx')}`;

const TAMPERING = {
  image: {
    'altered data': put('/images/kernel', 'data', 'x'),
    'altered data with a fitting hash': replace('kernel'),
    'an altered initrd': replace('ramdisk'),
    'no signature': 'fdtput -r tried.fit /images/kernel/signature-1',
  },
  conf: {
    'altered data': put('/images/kernel', 'data', 'x'),
    'altered data with a fitting hash': replace('kernel'),
    'an altered loadable': replace('blob'),
    'no signature': 'fdtput -r tried.fit /configurations/main/signature-1',
    'no hash': 'fdtput -r tried.fit /images/kernel/hash-1',
    'a hash that is to be ignored': `${put('/images/kernel', 'data', 'x')}; ${put('/images/kernel/hash-1', 'uboot-ignore', 1, 'u')}`,
    'another kernel': put('/configurations/main', 'kernel', 'other'),
    'another entry point': put('/images/kernel', 'entry', 0x400010, 'u'),
    'no initrd': 'fdtput -d tried.fit /configurations/main ramdisk',
    'a new default': `fdtput -c tried.fit /configurations/new; ${put('/configurations/new', 'kernel', 'other')}; ${put('/configurations', 'default', 'new')}`,
  },
};

describe.each(Object.keys(KEYS))('%s', (algorithm) => {
  for (const [level, changes] of Object.entries(TAMPERING)) {
    test(`a signed ${level} boots, but not after any tampering, nor with another key`, async () => {
      const folder = signed(algorithm, level);
      expect(await boots(folder)).toBe(true);
      for (const [name, change] of Object.entries(changes)) expect(await boots(folder, change), name).toBe(false);
      expect(await boots(folder, `${KEYS[algorithm]}; mkimage -k . -f image.its tried.fit`)).toBe(false);
    });
  }
});

test('PSS padding and external data are taken', async () => {
  const folder = signed('sha256,rsa2048', 'conf', { more: 'padding = "pss";', flags: '-E' });
  expect(await boots(folder)).toBe(true);
  expect(await boots(folder, 'printf x | dd of=tried.fit bs=1 seek=9000 conv=notrunc')).toBe(false);
});

test('a legacy image, which no key can cover, is refused', async () => {
  const folder = signed('sha256,rsa2048', 'conf');
  sh(folder, 'mkimage -A arm -T kernel -C none -a 400000 -e 400000 -d kernel uImage');
  const board = await boardIn(folder, { tree: `${folder}/board.dtb` });
  const { status, output } = await board.run('load hostfs - 2000000 uImage; bootm 2000000');
  expect([status, output]).toEqual([1, expect.stringContaining('this board requires signatures')]);
});
