import { expect, test } from 'vitest';
import { writeBlob } from '../../../dts/blob.ts';
import { DtNode } from '../../../dts/node.ts';
import { startBoard } from '../../support/board.ts';

test.each([
  ['exit 3; echo late', 3],
  ['sleep 0; exit 3; echo late', 3],
  ['time exit 3; echo late', 3],
  ['if true; then sleep 0; exit 3; fi; echo late', 0],
  ['while true; do exit 3; done; echo late', 0],
  ['for a in 1 2; do exit 3; done; echo late', 0],
])('%s leaves the script with status %d', async (script, expected) => {
  const { status, output } = await (await startBoard()).run(script);
  expect(output).not.toContain('late');
  expect(status).toBe(expected);
});

test("hush takes fdt memory's FDT_ERR_NOSPACE for exit 1", async () => {
  const board = await startBoard();
  board.firmware.ram.write(0x1000, writeBlob({ root: new DtNode(''), reservations: [], bootCpu: 0 }));
  const { status, output } = await board.run('fdt addr 1000; fdt memory 0 1000; echo late');
  expect(output).toMatch(/FDT_ERR_NOSPACE\n$/);
  expect(status).toBe(1);
});

test("a word with a ; has hush's status -1, which time passes on as a call for its usage", async () => {
  const board = await startBoard();
  expect(await board.output("'a;b'; echo $?")).toMatch(/\n4294967295\n$/);
  expect(await board.output("time 'a;b'; echo $?")).toMatch(/\nUsage:\ntime .*\n1\n$/);
});
