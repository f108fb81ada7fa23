import { once } from 'node:events';
import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { PARTS, requirePart, smallestErase, THREE_BYTE_LIMIT } from '../../../drivers/spi-nor/parts.ts';
import { protectedRange } from '../../../drivers/spi-nor/protection.ts';
import { hex, KiB, MiB } from '../../../lib/numbers.ts';
import { SerprogSession } from '../../../src/cli/serprog/protocol.ts';
import { readStore } from '../../../state/store.ts';
import { flashrom } from '../../support/sockets.ts';
import { scratchFolder, testWith } from '../../support/tools.ts';
import { chipOnBench } from './bench.ts';

/** flashrom 1.3 has the IDs of these parts under other names. */
const STAND_INS = { MX25L6433F: 'MX25L6436E', N25Q128A11: 'N25Q128' };
const AT_ONCE = 15;

/** A chip on a bench with flashrom on its pins. Each run of flashrom mostly sleeps, so tests run many at once. */
async function underFlashrom(name) {
  const bench = chipOnBench(name);
  const folder = scratchFolder();
  const programmer = {
    transfer(command, into) {
      bench.port.receive(command, into);
    },
    delay: (micros) => bench.clock.skip(micros),
  };
  const server = createServer({ noDelay: true }, (client) => {
    const session = new SerprogSession(programmer);
    // flashrom leaves without reading its last answer.
    client.on('error', () => undefined);
    client.on('data', (bytes) => client.write(Buffer.concat([...session.receive(bytes)])));
  });
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const run = (...args) => flashrom(folder, server.address().port, ...args);

  const { output } = await run();
  const found = Array.from(output.matchAll(/^Found .* chip "(.*)" \((\d+) kB/gm), ([, name, kB]) => ({ name, kB }));
  const names = [STAND_INS[name], name, ...bench.part.aliases];
  const chip = found.find((chip) => chip.name.split('/').some((it) => names.includes(it.replace(/[-.(_].*/, ''))));
  expect(chip, `${name} in ${output}`).toBeDefined();
  return { ...bench, folder, size: chip.kB * KiB, run, runAsChip: (...args) => run('-c', chip.name, ...args) };
}

testWith('flashrom')('flashrom knows each part by name and size, and rewrites the end of it', async () => {
  const judge = async (part) => {
    const { array, folder, size, run, runAsChip } = await underFlashrom(part.name);
    expect(size, part.name).toBe(part.size);

    const [unit, data] = [smallestErase(part), Buffer.alloc(smallestErase(part), 0xff)];
    data.write(part.name);
    array.contents.write(size - 2 * unit, new Uint8Array(2 * unit), 'program');
    const image = openSync(join(folder, 'image'), 'w');
    writeSync(image, data, 0, unit, size - unit);
    closeSync(image);
    writeFileSync(join(folder, 'layout'), `${hex(size - unit)}:${hex(size - 1)} end\n`);
    const { status, output } = await runAsChip('-l', 'layout', '-i', 'end', '-N', '-w', 'image');
    expect({ status, failed: output.includes('FAILED') }, output).toEqual({ status: 0, failed: false });
    const expected = Buffer.concat([Buffer.alloc(unit), data]);
    expect(readStore(array.contents, size - 2 * unit).equals(expected), part.name).toBe(true);

    // flashrom reads the SFDP tables only of parts that three address bytes cover.
    if (!part.sfdp || size > THREE_BYTE_LIMIT) return;
    const sfdp = (await run('-c', 'SFDP-capable chip', '-VV')).output;
    expect(sfdp).toContain(`"SFDP-capable chip" (${size / KiB} kB`);
    const erases = Array.from(sfdp.matchAll(/Block eraser \d: \d+ x (\d+) B/g), ([, bytes]) => Number(bytes));
    expect(erases, part.name).toEqual([...part.smallErases, part.sectorSize]);
  };
  for (let at = 0; at < PARTS.length; at += AT_ONCE) await Promise.all(PARTS.slice(at, at + AT_ONCE).map(judge));
});

testWith('flashrom')('flashrom and the chip agree on what the protection bits mean', async () => {
  const show = ({ address, size }) => `start=0x${hex(size && address, 8)} length=0x${hex(size, 8)}`;
  const judge = async (name) => {
    const { part, runAsChip, send, modify } = await underFlashrom(name);
    const settings = Array.from({ length: 64 }, (_, bits) => [(bits & 0x1f) << 2, bits & 0x20 ? 0x40 : 0]);
    const ours = new Set(settings.map(([first, second]) => show(protectedRange(part, first, second))));
    expect(new Set((await runAsChip('--wp-list')).output.match(/start=\S+ length=\S+/g)), name).toEqual(ours);

    const half = part.size / 2;
    expect((await runAsChip(`--wp-range=0,${half}`, '--wp-enable')).status).toBe(0);
    const [program, read, digits] = part.fourByte ? ['12', '13', 8] : ['02', '03', 6];
    for (const address of [half - 1, half]) modify(`${program} ${hex(address, digits)} 00`);
    expect(send(`${read} ${hex(half - 1, digits)} 0000`).slice(-4), name).toBe('ff00');
  };
  await Promise.all(['W25Q64', 'W25Q128', 'W25Q256', 'GD25Q32', 'GD25Q64', 'GD25Q128', 'GD25Q256'].map(judge));
});

test.each([
  ['MX25L1606E', 0b0101, MiB, MiB],
  ['MX25L1606E', 0b1001, 0, 2 * MiB],
  ['MX25L1606E', 0b1010, 0, MiB],
  ['MX25L3206E', 0b1110, 0, 4 * MiB - 64 * KiB],
  ['MX25L6405D', 0b0001, 8 * MiB - 128 * KiB, 128 * KiB],
  ['MX25L6405D', 0b1111, 0, 8 * MiB],
  ['MX25L12805D', 0b1000, 8 * MiB, 8 * MiB],
])('%s with BP3..0 = %d protects from %d, %d bytes', (name, bits, address, size) => {
  expect(protectedRange(requirePart(name), bits << 2)).toEqual({ address, size });
});

test('opcode 0x52 erases 64 KiB on the Macronix E parts', () => {
  const { send, modify } = chipOnBench('MX25L3206E');
  modify('02 00ffff 00');
  modify('02 010000 00');
  modify('52 000000');
  expect(send('03 00ffff 0000').slice(-4)).toBe('ff00');
});
