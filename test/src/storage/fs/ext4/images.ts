import {
  closeSync,
  fstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  symlinkSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { attempt } from '../../../../../lib/errors.ts';
import { Random } from '../../../../../lib/random.ts';
import { ext4Format } from '../../../../../src/storage/fs/ext4/index.ts';
import { scratchFolder, sh, shBytes, testWith } from '../../../../support/tools.ts';

export const ext4Test = testWith('mke2fs', 'e2fsck', 'debugfs');

export const NOW = 1_700_000_000;

/** Options for mke2fs. Small groups give a small image many of them, most uninitialised. */
export const LAYOUTS = {
  'ext4 as it comes': '-t ext4',
  'ext2 without an index or entry types': '-t ext2 -b 1024 -I 128 -O ^dir_index,^filetype,^sparse_super,^resize_inode',
  ext3: '-t ext3 -b 2048',
  'uninit_bg in short descriptors':
    '-t ext4 -b 1024 -g 256 -N 1024 -O ^metadata_csum,uninit_bg,^64bit,^flex_bg,^has_journal,^resize_inode',
  'uninit_bg and sparse_super2': '-t ext4 -b 1024 -g 512 -O ^metadata_csum,uninit_bg,sparse_super2,^resize_inode',
  meta_bg: '-t ext4 -b 1024 -g 256 -N 1024 -O meta_bg,^resize_inode,^has_journal',
  'inline data and the newest features': '-t ext4 -b 4096 -O inline_data,large_dir,metadata_csum_seed,orphan_file',
  'checksums without extents': '-t ext4 -b 1024 -I 1024 -N 1024 -O inline_data,^extent,^64bit',
  '64 KiB blocks': '-t ext4 -b 65536 -N 1024 -O ^has_journal,^metadata_csum',
};

const NOISE = Buffer.from(new Random(1).bytes(65521));

/** Bytes whose pattern does not repeat at any block size. */
export const noise = (length, seed = 0) =>
  Buffer.alloc(length, Buffer.concat([NOISE.subarray(seed % 65521), NOISE]).subarray(0, 65521));

export const mount = (volume) => ext4Format.mount(volume, { now: () => NOW });

export const failureOf = (work) => attempt(work)?.code;

export function readFile(fs, path) {
  const file = fs.open(path);
  const bytes = Buffer.alloc(file.size, 0xaa);
  file.read(0, bytes);
  return bytes;
}

export const namesIn = (fs, path) =>
  fs
    .list(path)
    .map(({ name }) => name)
    .filter((name) => name !== '.' && name !== '..');

/**
 * An image that mke2fs fills with `files` (bytes, `{ link }`, or null for a directory). `prepare` is a script that runs
 * among the files first.
 */
export function makeImage(options, { size = '8M', files = {}, prepare = '' } = {}) {
  const folder = scratchFolder();
  const tree = join(folder, 'tree');
  mkdirSync(tree);
  for (const [name, contents] of Object.entries(files)) {
    const path = join(tree, name);
    mkdirSync(contents === null ? path : dirname(path), { recursive: true });
    if (typeof contents?.link === 'string') symlinkSync(contents.link, path);
    else if (contents !== null) writeFileSync(path, contents);
  }
  const uuid = '11111111-2222-3333-4444-555555555555';
  sh(
    folder,
    `(cd tree; ${prepare || ':'}); truncate -s ${size} image; mke2fs -qF -U ${uuid} -E hash_seed=${uuid} ${options} -d tree image`,
  );
  const path = join(folder, 'image');
  const volume = fileVolume(path);
  return {
    folder,
    volume,
    mount: () => mount(volume),
    bytes: () => readFileSync(path),
    debugfs: (...commands) => shBytes(folder, 'debugfs -w -f - image 2>&1', commands.join('\n')).toString(),
    cat: (file) => shBytes(folder, `debugfs -R 'cat ${file}' image`),
    /** Has e2fsck index every large directory. */
    index: () => sh(folder, 'e2fsck -fyD image || test $? = 1'),
    /** What e2fsck has to say besides its progress. It exits with 0 on some faults, so its words count too. */
    complaints: () =>
      sh(folder, 'e2fsck -fn image 2>&1 || echo "exit $?"').replace(/^(e2fsck \d|Pass \d|image: \d+\/).*\n/gm, ''),
  };
}

function fileVolume(path) {
  const file = openSync(path, 'r+');
  onTestFinished(() => closeSync(file));
  const log = [];
  return {
    size: fstatSync(file).size,
    blockSize: 512,
    readOnly: false,
    log,
    read(offset, into) {
      log.push({ operation: 'read', length: readSync(file, into, 0, into.length, offset) });
    },
    write(offset, data) {
      log.push({ operation: 'write', length: writeSync(file, data, 0, data.length, offset) });
    },
    flush() {},
  };
}
