import { chmodSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isFilledWith } from '../../../lib/bytes.ts';
import { KiB } from '../../../lib/numbers.ts';
import { SerprogSession } from '../../../src/cli/serprog/protocol.ts';
import { sandbox } from '../../support/command.ts';
import { dial, flashrom, listening } from '../../support/sockets.ts';
import { scratchFolder, testWith } from '../../support/tools.ts';

const FLASH = ['--spi_sf', '1:2:M25P20:spi.bin'];
const serve = (folder, ...flags) => listening(folder, ['serprog', ...FLASH, '--listen', '127.0.0.1:0', ...flags]);
const spi = (digits, reads = 0) =>
  Buffer.from([0x13, digits.length / 2, 0, 0, reads, 0, 0, ...Buffer.from(digits, 'hex')]);

testWith('flashrom')('flashrom writes, verifies, reads and erases, and the file follows', async () => {
  const folder = scratchFolder();
  const contents = (name) => readFileSync(join(folder, name));
  const image = Buffer.alloc(256 * KiB, 'not a divisor of a page');
  writeFileSync(join(folder, 'new.bin'), image);
  writeFileSync(join(folder, 'spi.bin'), Buffer.alloc(256 * KiB));
  const { port } = await serve(folder);

  expect((await flashrom(folder, port, '-w', 'new.bin')).output).toMatch(/"M25P20" \(256 kB[\s\S]*VERIFIED/);
  expect(contents('spi.bin').equals(image)).toBe(true);
  expect(sandbox(folder, [...FLASH, '-q', '-c', 'sf probe 1:2; mw.b 0 0 1; sf write 0 7 1']).status).toBe(0);
  expect((await flashrom(folder, port, '-r', 'dump.bin')).status).toBe(0);
  expect(contents('dump.bin').equals(image.fill(0, 7, 8))).toBe(true);
  expect((await flashrom(folder, port, '-E')).status).toBe(0);
  expect(isFilledWith(contents('spi.bin'), 0xff)).toBe(true);
});

test('each client finds the chip awake, whatever the last one sent or left unsaid', async () => {
  const { port } = await serve(scratchFolder());
  const rude = await dial(port);
  rude.send(Buffer.concat([Buffer.from('GET / HTTP/1.0'), spi('b9'), Buffer.of(0x13, 200)]));
  expect(await rude.until(/\x06/)).toBe(`${'\x15'.repeat(14)}\x06`);
  rude.socket.resetAndDestroy();

  const greedy = await dial(port);
  greedy.send(Buffer.alloc(1100, Buffer.from('13040000ffffff0b000000', 'hex')));
  await greedy.until(/\x06/);
  greedy.socket.destroy();

  const next = await dial(port);
  next.socket.end(spi('9f', 3));
  expect(await next.whole).toBe('\x06\x20\x20\x12');
});

test('a second client is turned away, and the first goes on', async () => {
  const { port, stderr } = await serve(scratchFolder());
  const [first, second] = [await dial(port), await dial(port)];
  second.send(spi('b9'));
  expect(await second.whole).toBe('');
  await stderr.until(/in use/);
  first.socket.end(spi('9f', 3));
  expect(await first.whole).toBe('\x06\x20\x20\x12');
});

test('a write that the file cannot take is refused, and explained', async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'spi.bin'), Buffer.alloc(256 * KiB, 0xff));
  chmodSync(join(folder, 'spi.bin'), 0o444);
  const { port, stderr } = await serve(folder);
  const client = await dial(port);
  client.socket.end(Buffer.concat([spi('06'), spi('0200000000')]));
  expect(await client.whole).toBe('\x06\x15');
  await stderr.until(/spi.bin is read-only/);
});

test('the state file keeps the protection bits, and --trace shows the instructions', async () => {
  const folder = scratchFolder();
  const { port, child, exited, stderr } = await serve(folder, '-s', 'state', '-w', '--trace', 'spi');
  const client = await dial(port);
  client.socket.end(Buffer.concat([spi('06'), spi('010c')]));
  await stderr.until(/\[spi\] 1:2 WRSR <- 0c/);
  child.kill('SIGTERM');
  await exited;
  expect(sandbox(folder, [...FLASH, '-s', 'state', '-r', '-q', '-c', 'sspi 1:2 16 05']).stdout).toBe('FF0C\n');
});

test('a bad or busy address is one clear line', async () => {
  const folder = scratchFolder();
  const { port } = await serve(folder);
  expect(sandbox(folder, ['serprog', ...FLASH, '--listen', `${port}`])).toMatchObject({
    status: 2,
    stderr: `sandbox: cannot listen on 127.0.0.1:${port}: address already in use\n`,
  });
  expect(sandbox(folder, ['serprog', '--listen', '70000']).stderr).toContain('--listen takes [host:]port');
});

function answers(chunks) {
  const sent = [];
  const session = new SerprogSession({ transfer: (command) => sent.push(command.length), delay() {} });
  return { replies: chunks.flatMap((chunk) => [...session.receive(chunk)].map((reply) => reply.length)), sent };
}

test('the answers do not depend on how the bytes are split', () => {
  const bytes = fc.array(fc.constantFrom(0, 0, 0, 0, 1, 2, 0x0e, 0x10, 0x13, 0x14, 0x99), { minLength: 30 });
  fc.assert(
    fc.property(bytes, (bytes) => {
      expect(answers(bytes.map((byte) => Buffer.of(byte)))).toEqual(answers([Buffer.from(bytes)]));
    }),
  );
});

test('the data of a transfer that is too long is not taken for commands', () => {
  const tooLong = Buffer.concat([Buffer.of(0x13, 0, 0, 2, 0, 0, 0), Buffer.alloc(128 * KiB, spi('c7'))]);
  expect(answers([tooLong, spi('9f', 3)])).toEqual({ replies: [1, 4], sent: [1] });
});
