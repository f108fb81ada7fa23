import { describe, expect, test } from 'vitest';
import { sweepPowerCuts } from '../../../../src/index.ts';
import { startBoard } from '../../../support/board.ts';
import { sandbox } from '../../../support/command.ts';
import { scratchFolder, sh } from '../../../support/tools.ts';

const TREE = `
  mkdir -p root/sub root-2; echo inside >root/file; echo secret >outside; echo secret >root-2/file
  truncate -s 1K outside root-2/file root/disk.img
  cd root; ln -s ../outside link; ln -s .. up; ln -s ../new dangling; ln -s "$PWD/../outside" absolute
  ln -s ../file sub/near; ln -s loop loop; mkfifo pipe`;

/** The folder `root`, with files beside it. `state` describes all of them. */
function hostFiles() {
  const folder = scratchFolder();
  sh(folder, TREE);
  return { folder, state: () => sh(folder, 'find . | sort; find . -type f | sort | xargs md5sum') };
}

const USES = [
  (path) => `load hostfs - 1000 ${path}`,
  (path) => `save hostfs - 1000 ${path} 4`,
  (path) => `size hostfs - ${path}`,
  (path) => `cat hostfs - ${path}`,
  (path) => `ls hostfs - ${path}`,
  (path) => `host bind 0 ${path}`,
];

describe('a board that is confined to a folder', () => {
  test('reaches nothing outside it', async () => {
    const { folder, state } = hostFiles();
    const before = state();
    const board = await startBoard({ hostfs: 'root' }, folder);
    const paths = ['..', '../outside', 'sub/../../outside', '../root-2/file', `${folder}/outside`];
    for (const path of [...paths, 'link', 'absolute', 'dangling', 'up', 'up/outside', 'up/new']) {
      for (const command of USES.map((use) => use(path))) {
        const { status, output } = await board.run(command);
        expect(status, command).toBe(1);
        expect(output, command).toContain('is outside the host folder');
      }
    }
    expect(state()).toBe(before);
  });

  test('follows the links and paths that stay inside', async () => {
    const board = await startBoard({ hostfs: 'root' }, hostFiles().folder);
    for (const path of ['file', 'sub/near', 'sub/../file', 'up/root/file']) {
      expect(await board.output(`cat hostfs - ${path}`)).toBe('inside\n');
    }
  });

  test('lists that folder as the root, without the sizes of what lies outside', async () => {
    const listing = await (await startBoard({ hostfs: 'root' }, hostFiles().folder)).output('ls hostfs');
    expect(listing).toMatch(/^ +7 file$/m);
    expect(listing).toMatch(/^SYM +0 link$/m);
  });
});

test.each([true, 'root'])('a loop, a pipe and an overlong name fail at once (hostfs: %s)', async (hostfs) => {
  const { folder } = hostFiles();
  const board = await startBoard({ hostfs }, hostfs === true ? `${folder}/root` : folder);
  for (const path of ['loop', 'pipe', 'x'.repeat(300), 'file/below']) {
    for (const command of USES.map((use) => use(path))) {
      if (command !== 'size hostfs - pipe') expect((await board.run(command)).status, command).toBe(1);
    }
  }
});

test('--no-hostfs leaves the images that flags name, and nothing else', () => {
  const { folder, state } = hostFiles();
  const before = state();
  const script = `${USES.map((use) => use('outside')).join(';')}; mmc read 0 0 1`;
  const { status, stdout } = sandbox(folder, ['-q', '--no-hostfs', '--mmc', '0:root/disk.img', '-c', script]);
  expect(stdout.match(/host files are turned off/g)).toHaveLength(USES.length);
  expect(status).toBe(0);
  expect(state()).toBe(before);
});

describe('no host file changes', () => {
  const CHANGE = [
    'mw.b 1000 2a 400',
    'save hostfs - 1000 file 2 1',
    'save hostfs - 1000 sub/new 400',
    'host bind old disk.img',
    'write host 0 1000 1 1',
    'host bind new sub/new',
    'write host 1 2000 0 1',
  ].join(' && ');

  async function expectChangesSeen(board) {
    expect((await board.run(CHANGE)).status).toBe(0);
    expect(await board.output('cat hostfs - file')).toBe('i**ide\n');
    expect(await board.output('ls hostfs - sub')).toMatch(/ 1024 new$/m);
    expect(await board.output('load hostfs - 3000 disk.img; md.b 31ff 2')).toContain('00 2a');
  }

  test('under a snapshot, though the board sees its own writes, also after a power cycle', async () => {
    const { folder, state } = hostFiles();
    const before = state();
    const board = await startBoard({ hostfs: 'root', snapshot: true }, folder);
    await expectChangesSeen(board);
    await board.powerCycle();
    expect(await board.output('cat hostfs - file')).toBe('i**ide\n');
    expect(state()).toBe(before);
  });

  test('in a fork, whose writes its parent does not see', async () => {
    const { folder, state } = hostFiles();
    const before = state();
    const board = await startBoard({ hostfs: 'root' }, folder);
    await expectChangesSeen(board.fork());
    expect(await board.output('cat hostfs - file')).toBe('inside\n');
    expect(state()).toBe(before);
  });

  test('in a power-cut sweep', async () => {
    const { folder, state } = hostFiles();
    const before = state();
    const { cuts, failures } = await sweepPowerCuts({ hostfs: `${folder}/root` }, { run: CHANGE, check: CHANGE });
    expect(cuts).toBeGreaterThan(1);
    expect(failures).toEqual([]);
    expect(state()).toBe(before);
  });
});
