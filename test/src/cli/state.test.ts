import { existsSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { Random } from '../../../lib/random.ts';
import { SANDBOX, sandbox } from '../../support/command.ts';
import { start } from '../../support/running.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const KEEP = ['-q', '-s', 'state.dtb', '-r', '-w', '-n'];
const recall = (folder, commands) => sandbox(folder, ['-q', '-s', 'state.dtb', '-r', '-c', commands]).stdout;

describe('the state file', () => {
  test('keeps a flash without a file, and its status bits', () => {
    const folder = scratchFolder();
    sandbox(folder, [...KEEP, '-c', 'setenv a 1; saveenv; sspi 0:0 8 06; sspi 0:0 16 0104']);
    expect(recall(folder, 'echo $a; sspi 0:0 16 05')).toBe('1\nFF04\n');
    expect(sandbox(folder, ['-q', '-s', 'state.dtb', '-c', 'echo [$a]']).stdout).toBe('[]\n');
  });

  test.each(['reset', 'poweroff', 'end of input', 'SIGINT', 'SIGTERM', 'SIGHUP'])(
    'is written at %s',
    async (ending) => {
      const folder = scratchFolder();
      const board = start(folder, SANDBOX, KEEP);
      board.child.stdin.write('setenv a 1; saveenv\n');
      await board.until('OK\n');
      if (ending.startsWith('SIG')) board.child.kill(ending);
      else board.child.stdin.end(ending.includes(' ') ? '' : `${ending}\n`);
      await board.ended;
      expect(recall(folder, 'echo $a')).toBe('1\n');
    },
  );

  testWith('dtc')('is a blob with a version, and keeps nodes that it does not know', () => {
    const folder = scratchFolder();
    sh(folder, `echo '/dts-v1/; / { later { note = "kept"; }; };' | dtc -o state.dtb -O dtb`);
    expect(sandbox(folder, ['-s', 'state.dtb', '-r']).stderr).toContain('has no node /');
    sandbox(folder, KEEP);
    expect(sh(folder, 'fdtget state.dtb /later note / sandboard,state-version')).toBe('kept\n1\n');
  });

  testWith('dtc')('is not overwritten when it is damaged, or from a later release', () => {
    const folder = scratchFolder();
    for (const [make, cause] of [
      ['echo not a blob at all, but some notes >state.dtb', 'not a usable state file'],
      [`echo '/dts-v1/; / { sandboard,state-version = <99>; };' | dtc -o state.dtb -O dtb`, 'format version 99'],
    ]) {
      sh(folder, `${make}; cp state.dtb before`);
      for (const flags of [KEEP, ['-s', 'state.dtb', '-w']]) {
        expect(sandbox(folder, flags)).toMatchObject({ status: 2, stderr: expect.stringContaining(cause) });
      }
      sh(folder, 'cmp state.dtb before');
    }
  });

  test('is replaced without harm to a file that has the name of its sibling', () => {
    const folder = scratchFolder();
    expect(sh(folder, `echo mine >state.dtb.new1; ${SANDBOX} ${KEEP.join(' ')} -c true; ls; cat *.new1`)).toBe(
      'state.dtb\nstate.dtb.new1\nmine\n',
    );
  });

  test('stays as it was when the disk is full', () => {
    const folder = scratchFolder();
    sandbox(folder, [...KEEP, '-c', 'setenv a 1; saveenv']);
    const script = `ulimit -f 8; ${SANDBOX} ${KEEP.join(' ')} -c 'setenv a 2; saveenv' 2>&1 >/dev/null || echo $?; ls`;
    expect(sh(folder, script)).toMatch(/^sandbox: cannot write state.dtb: .*\n2\nstate.dtb\n$/);
    expect(recall(folder, 'echo $a')).toBe('1\n');
  });
});

describe('the memory file', () => {
  test('is a sparse dump that the next start reads, and --rm_memory removes', () => {
    const folder = scratchFolder();
    const file = join(folder, 'ram.bin');
    sandbox(folder, ['-m', 'ram.bin', '-c', 'mw.l 8000000 c0ffee']);
    expect(statSync(file).size).toBe(0x10000000);
    expect(statSync(file).blocks).toBeLessThan(2048);
    expect(sandbox(folder, ['-q', '-m', 'ram.bin', '--rm_memory', '-c', 'md.l 8000000 1']).stdout).toContain(
      '00c0ffee',
    );
    expect(existsSync(file)).toBe(false);
  });

  test('-j removes the file that the board was chain-loaded from', () => {
    const folder = scratchFolder();
    writeFileSync(join(folder, 'stage2'), '');
    expect(sandbox(folder, ['-j', 'stage2']).stdout).toContain('Chain-loaded from stage2');
    expect(existsSync(join(folder, 'stage2'))).toBe(false);
  });
});

describe('killed at a random moment', () => {
  const KILLS = Number(process.env.KILLS ?? 6);

  test('saveenv leaves the last value that it reported, or the next', async () => {
    const [folder, random] = [scratchFolder(), new Random(1)];
    const flags = ['-q', '--spi_sf', '0:0:M25P16:spi.bin'];
    for (let kill = 0; kill < KILLS; kill++) {
      const board = start(folder, SANDBOX, flags);
      let saved = -1;
      const watching = (async () => {
        for (;;) {
          board.child.stdin.write(`setenv n ${saved + 1}; setenv copy $n; saveenv\n`);
          await board.until('OK\n');
          saved++;
        }
      })().catch(() => {});
      while (saved < 0) await setTimeout(1);
      await setTimeout(random.below(40));
      board.child.kill('SIGKILL');
      await watching;
      const values = [saved, saved + 1].map((n) => `${n} ${n}\n`);
      expect(values).toContain(sandbox(folder, [...flags, '-c', 'echo $n $copy']).stdout);
    }
  });

  test('the state file has the old contents or the new', async () => {
    const [folder, random] = [scratchFolder(), new Random(2)];
    // A full flash makes the file large enough to be caught half written.
    sandbox(folder, [...KEEP, '-c', 'sf probe; random 0 1e0000; sf write 0 20000 1e0000; setenv n 0; saveenv']);
    let last = '0\n';
    for (let kill = 1; kill <= KILLS; kill++) {
      const board = start(folder, SANDBOX, [...KEEP, '-i', '-c', `setenv n ${kill}; saveenv`]);
      await board.until('=> ');
      board.child.stdin.end();
      await setTimeout(random.below(25));
      board.child.kill('SIGKILL');
      await board.ended;
      const now = recall(folder, 'echo $n');
      expect([last, `${kill}\n`]).toContain(now);
      last = now;
    }
  });
});
