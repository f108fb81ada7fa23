// Whether ten times the job takes more than ten times the time or the memory.
import { median, runShell, SANDBOX, table, timeAndMemory } from './measure.js';

const CHECK = 'finished';
const script = (lines) => ({ prepare: `(${lines}; echo echo ${CHECK}) >job`, flags: ['--script', 'job'] });
const onDisk = (prepare, commands) => ({
  prepare: `rm -rf tree disk; mkdir tree; ${prepare}`,
  flags: ['--host', '0:disk', '-c', `${commands} && echo ${CHECK}`],
});
const entries = (count) => `(cd tree; seq -f '%06.0f' ${count} | xargs -d '\\n' touch)`;
const bigFile = (mib) => `head -c ${mib}M /dev/urandom >tree/big`;
const EXT4 = 'mke2fs -q -t ext4 -N 40000 -d tree disk 400M';
const FAT =
  'mkfs.vfat -F 32 -C disk 400000; mmd -i disk ::d; find tree -type f -exec sh -c \'mcopy -i disk "$@" ::d\' - {} +';

/** The usual size of each job, and the job at any size. */
const JOBS = [
  ['variables', 2000, (count) => script(`seq -f 'setenv name%.0f value' ${count}; echo printenv`)],
  ['script lines', 2000, (count) => script(`seq -f 'if test x$a != x%.0f; then setenv a 1; fi' ${count}`)],
  [
    'ext4 directory entries',
    2000,
    (count) => onDisk(`${entries(count)}; ${EXT4}`, 'ls host 0 && save host 0 0 /new 1'),
  ],
  [
    'FAT directory entries',
    300,
    (count) => onDisk(`${entries(count)}; ${FAT}`, 'ls host 0 d && save host 0 0 d/new 1'),
  ],
  [
    'ext4 file, MiB',
    16,
    (mib) => onDisk(`${bigFile(mib)}; ${EXT4}`, 'load host 0 0 big && save host 0 0 /big $filesize'),
  ],
  [
    'FAT file, MiB',
    16,
    (mib) => onDisk(`${bigFile(mib)}; ${FAT}`, 'load host 0 0 d/big && save host 0 0 d/big $filesize'),
  ],
  [
    'saves under power cuts',
    10,
    (count) => ({
      prepare: ':',
      flags: ['powercut', '--jobs', '1', '--json', '-c', 'saveenv; '.repeat(count), '--check', 'true'],
      check: '"cuts"',
    }),
  ],
];

/** The figures are of whole processes, so each holds a start-up. */
export function measureGrowth(folder, { runs }) {
  const row = table('Job', 'Size', 'Time', 'Memory', 'Time at 10x', 'Memory at 10x');
  for (const [name, usual, jobOf] of JOBS) {
    const cells = [usual, usual * 10].flatMap((size) => {
      const { prepare, flags, check = CHECK } = jobOf(size);
      runShell(folder, prepare);
      const results = Array.from({ length: runs }, () => timeAndMemory(folder, [SANDBOX, ...flags], check));
      const [seconds, mib] = ['seconds', 'mib'].map((key) => median(results.map((result) => result[key])));
      return [`${seconds.toFixed(2)} s`, `${mib.toFixed(0)} MiB`];
    });
    row(name, String(usual), ...cells);
  }
}
