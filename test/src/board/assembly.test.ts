import { setImmediate as nextTurn } from 'node:timers/promises';
import { setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';
import { expect, test } from 'vitest';
import { startBoard } from '../../support/board.ts';

async function collectGarbage() {
  // A weak reference holds its target until the turn in which it was made has ended.
  await nextTurn();
  setFlagsFromString('--expose-gc');
  runInNewContext('gc')();
}

async function forkOfForgottenBoard() {
  const parent = await startBoard();
  return { twin: parent.fork(), parentRam: new WeakRef(parent.firmware.ram) };
}

test('a fork does not keep its parent alive', async () => {
  const { twin, parentRam } = await forkOfForgottenBoard();
  await collectGarbage();
  expect(parentRam.deref() === undefined).toBe(true);
  expect(await twin.output('echo alive')).toBe('alive\n');
});
