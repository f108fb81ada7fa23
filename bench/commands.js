// The same console commands on this board and on a peer, in turn.
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { crc32 } from 'node:zlib';
import { median, ROOT, runShell, SANDBOX, table, timeAndMemory, timeProcess } from './measure.js';

const FILES = `'${join(ROOT, 'test/conformance/make-fixtures')}'
mkdir big; head -c 64M /dev/zero | openssl enc -aes-128-ctr -K 00 -iv 00 2>/dev/null >big/blob
seq 1 6000000 | gzip -n >big.gz
truncate -s 128M big-fat.img big-ext4.img
mkfs.vfat -F 32 big-fat.img; mcopy -i big-fat.img big/blob ::
mke2fs -q -t ext4 -d big big-ext4.img`;

const repeat = (count, body) =>
  `setenv i 0; while itest $i -lt ${count.toString(16)}; do ${body}; setexpr i $i + 1; done; echo done $i`;

/** `bare` is a program for Node that does the same reads and hashes, where there are any. */
function workloads(blob) {
  const sum = crc32(blob).toString(16).padStart(8, '0');
  const read = "const data = fs.readFileSync('big/blob');";
  const printSum = "console.log(zlib.crc32(data).toString(16).padStart(8, '0'))";
  const times = (count, body) => `for (let i = 0; i < ${count}; i++) ${body};`;
  const load = (name, image) => ({
    name,
    commands: `host bind 0 ${image}; ${repeat(20, 'load host 0:0 1000000 blob')}; crc32 1000000 $filesize`,
    check: sum,
    bare: `${read} const file = fs.openSync('big/blob'); ${times(19, 'fs.readSync(file, data, 0, data.length, 0)')} ${printSum}`,
  });
  const flash = 'sf erase 0 200000; sf write 100000 0 200000; sf read 400000 0 200000';
  return [
    { name: 'start-up', commands: 'echo ready', check: 'ready', bare: "console.log('ready')" },
    {
      name: 'shell',
      commands: `setenv step 'if test x$i = x; then echo no; else setenv last slot-$i; fi'; ${repeat(50000, 'run step')}`,
      check: 'done c350',
    },
    { name: 'saveenv', commands: `sf probe; env select SPIFlash; ${repeat(1000, 'saveenv')}`, check: 'done 3e8' },
    {
      name: 'flash',
      commands: `sf probe; mw.l 100000 01234567 80000; ${repeat(20, flash)}; crc32 400000 200000`,
      check: '58a8dbc5',
    },
    load('FAT load', 'big-fat.img'),
    load('ext4 load', 'big-ext4.img'),
    {
      name: 'crc32',
      commands: `load hostfs - 1000000 big/blob; ${repeat(20, 'crc32 1000000 4000000')}`,
      check: sum,
      bare: `${read} ${times(20, printSum)}`,
    },
    {
      name: 'sha256',
      commands: `load hostfs - 1000000 big/blob; ${repeat(10, 'hash sha256 1000000 4000000')}`,
      check: createHash('sha256').update(blob).digest('hex'),
      bare: `${read} ${times(10, "console.log(require('crypto').hash('sha256', data))")}`,
    },
    {
      name: 'unzip',
      commands: `load hostfs - 1000000 big.gz; ${repeat(5, 'unzip 1000000 4000000')}`,
      check: '46888896',
      bare: `const data = fs.readFileSync('big.gz'); ${times(5, 'console.log(zlib.gunzipSync(data).length)')}`,
    },
  ];
}

/** Each figure is the median time of a whole process. Every row but the first has start-up taken off. */
export function compareCommands(folder, { peer, runs }) {
  runShell(folder, FILES);
  const onBoard = (board, commands) => [...board, '-d', 'board.dtb', '-c', commands];
  const other = ({ commands, bare }) => (peer ? onBoard(peer, commands) : bare && [process.execPath, '-e', bare]);
  const row = table('Workload', 'sandboard', peer ? 'U-Boot' : 'bare Node', 'Ratio');
  let startUp;
  for (const workload of workloads(readFileSync(join(folder, 'big/blob')))) {
    const sides = [onBoard([SANDBOX], workload.commands), other(workload)].filter(Boolean);
    const turns = Array.from({ length: runs }, () => sides.map((side) => timeProcess(folder, side, workload.check)));
    const times = sides.map((_, side) =>
      Math.max(median(turns.map((turn) => turn[side])) - (startUp?.[side] ?? 0), 0.001),
    );
    startUp ??= times;
    const [ours, theirs] = times;
    row(
      workload.name,
      `${ours.toFixed(3)} s`,
      theirs ? `${theirs.toFixed(3)} s` : '',
      theirs ? (theirs / ours).toFixed(1) : '',
    );
  }
  const [ours, theirs] = [onBoard([SANDBOX], 'true'), other({ commands: 'true', bare: '0' })].map(
    (side) => timeAndMemory(folder, side).mib,
  );
  row('memory after start-up', `${ours.toFixed(0)} MiB`, `${theirs.toFixed(0)} MiB`, (theirs / ours).toFixed(1));
}
