import { expect, test } from 'vitest';
import { createBoard } from '../../../src/index.ts';

const boardWithNor = () => createBoard({ parallelNor: [{ address: 0x20000000, size: 0x100000 }] });

test('the chip answers the CFI query and programs a word, through plain bus cycles', async () => {
  const board = await boardWithNor();
  const output = async (script) => (await board.run(script)).output;
  expect(await output('mw.w 20000000 98; md.w 20000020 3')).toMatch(/: 0051 0052 0059 /);
  expect(await output('mw.w 20000010 40; mw.w 20000010 1234; md.w 20000000 1; md.w 20000000 1')).toMatch(
    /: 0000 .*: 0080 /s,
  );
  expect(await output('mw.w 20000000 ff; md.w 2000000e 2')).toMatch(/: ffff 1234 /);
  expect(await output('mw.w 20000000 20; mw.w 20000000 0; md.w 20000000 1')).toMatch(/: 00b0 /);
});

test('cp programs only erased and unprotected sectors, and they outlive the power', async () => {
  const board = await boardWithNor();
  const run = (script) => board.run(script);
  expect((await run('random 1000 301 1; cp.b 1000 2001ff01 301 && cmp.b 1000 2001ff01 301')).status).toBe(0);
  expect(await run('random 1000 301 2; cp.b 1000 2001ff01 301')).toMatchObject({
    status: 1,
    output: expect.stringMatching(/not Erased/i),
  });
  expect((await run('protect on 20000000 +1; erase 20000000 2003ffff')).output).toContain(
    '1 protected sectors will not be erased',
  );
  expect(await run('cp.b 1000 20000000 1')).toMatchObject({ status: 1, output: expect.stringContaining('protected') });
  await board.powerCycle();
  expect((await run('random 1000 301 1; cmp.b 1000 2001ff01 ff && itest.l *20020000 == ffffffff')).status).toBe(0);
});
