import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { crc32 } from '../../../lib/crc32.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseEndpoint } from '../../../src/cli/endpoint.ts';
import { ROOT, SANDBOX, sandbox } from '../../support/command.ts';
import { dial, listening, runTool } from '../../support/sockets.ts';
import { scratchFolder, testWith } from '../../support/tools.ts';

const serve = (folder, ...flags) => listening(folder, ['--serial', 'tcp:127.0.0.1:0', ...flags]);
const PROMPT = /=> /;

test.each([
  ['4000', { host: '127.0.0.1', port: 4000 }],
  [':0', { host: '127.0.0.1', port: 0 }],
  ['localhost:1', { host: 'localhost', port: 1 }],
  ['[::1]:65535', { host: '::1', port: 65535 }],
  ['65536', undefined],
  ['host:', undefined],
])('the endpoint %s', (text, endpoint) => {
  expect(parseEndpoint(text)).toEqual(endpoint);
});

test('a bad --serial is one clear line', () => {
  expect(sandbox(scratchFolder(), ['--serial', 'udp:1'])).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/^sandbox: --serial takes tcp:.*'udp:1'\n$/),
  });
});

test('the first real client gets the banner, with echo and CRLF, and the board outlives it', async () => {
  const { port, exited } = await serve(scratchFolder());
  const portCheck = await dial(port);
  portCheck.socket.end();
  await portCheck.whole;

  const first = await dial(port);
  expect(await first.until(PROMPT)).toMatch(/^U-Boot 20.*\r\n\r\nModel/);
  first.send('setenv a 1; echo $a\r');
  expect(await first.until(PROMPT)).toBe('setenv a 1; echo $a\r\n1\r\n=> ');
  first.send('echo going; sleep 0.2; echo late\r');
  await first.until(/going\r\n/);
  first.socket.resetAndDestroy();

  const second = await dial(port);
  second.send('printenv a; poweroff\r');
  expect(await second.whole).toMatch(/late\r\n=> .*\r\na=1\r\n/);
  expect(await exited).toBe(0);
});

test('a second client is told that the console is in use, and types nothing', async () => {
  const { port } = await serve(scratchFolder(), '-q');
  const [first, second] = [await dial(port), await dial(port)];
  second.send('poweroff\r');
  expect(await second.whole).toContain('in use');
  first.socket.end('echo still\r');
  expect(await first.whole).toBe('=> echo still\r\nstill\r\n=> ');
});

test('rubbish is survived, and Ctrl-C stops a loop that a lost client left running', async () => {
  const { port } = await serve(scratchFolder(), '-q');
  const rude = await dial(port);
  rude.send(Buffer.from(Array.from({ length: 20_000 }, (_, index) => crc32(Buffer.from(`${index}`)))));
  rude.send('\x03\x03echo lo""oping; while true; do true; done\r');
  await rude.until(/looping/);
  rude.socket.destroy();
  const next = await dial(port);
  next.socket.end('\x03echo ali""ve\r');
  expect(await next.whole).toContain('alive\r\n=> ');
});

test('a slow client gets all the output before the board exits', async () => {
  const { port, exited } = await serve(scratchFolder(), '-q', '-c', 'md.b 0 200000; false');
  const client = await dial(port);
  client.socket.pause();
  setTimeout(() => client.socket.resume(), 1000);
  expect((await client.whole).split('\r\n').length).toBe(0x20000 + 1);
  expect(await exited).toBe(1);
});

testWith('socat')('socat pipes commands in and the answers out', async () => {
  const folder = scratchFolder();
  const { port } = await serve(folder, '-q');
  const script = `echo 'sleep 0.1; echo done' | socat -t 60 - TCP:127.0.0.1:${port}`;
  expect((await runTool(folder, 'sh', ['-c', script])).output).toBe('=> sleep 0.1; echo done\r\ndone\r\n=> ');
});

testWith('labgrid-suggest')("labgrid's U-Boot driver stops the autoboot and runs commands", async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, 'env.txt'), 'bootdelay=60\nbootcmd=poweroff\n');
  const { port } = await serve(folder, '--default-env', 'env.txt');
  const config = /```yaml\n(.*?)```/s.exec(readFileSync(`${ROOT}docs/lab-tools.md`, 'utf8'))[1];
  writeFileSync(join(folder, 'lab.yaml'), config.replace('4000', port));
  const script = `
import json, labgrid
uboot = labgrid.Environment('lab.yaml').get_target().get_driver('UBootDriver')
print(json.dumps([uboot.run('setenv a 5; printenv a'), uboot.run('false'), uboot.run_check('sf probe')]))`;
  // Debian's packages are for Debian's interpreter.
  const { output } = await runTool(folder, '/usr/bin/python3', ['-W', 'ignore', '-c', script]);
  expect(JSON.parse(/^\[.*/m.exec(output)?.[0] ?? JSON.stringify(output))).toEqual([
    [['a=5'], [], 0],
    [[], [], 1],
    [expect.stringContaining('SF: Detected')],
  ]);
});

/** More than 256 blocks of 128 bytes, with every byte value, and a size that fills no block. */
const FILE = Buffer.from(Array.from({ length: 40_001 }, (_, index) => index + (index >> 8)));
const CHECK = 'crc32 100000 $filesize';
const REPORT = new RegExp(`Total Size += 0x00009c41 = 40001 Bytes[^]*==> ${hex(crc32(FILE), 8)}`);

/** What a terminal program does: types the command, lends the line to the sender, and shows the rest. */
function terminalScript(folder, command, sender) {
  writeFileSync(join(folder, 'file.bin'), FILE);
  const typed = `${command} 100000; ${CHECK}; poweroff`;
  const script = `read -r -d '>'; echo '${typed}'; read -r; read -r; ${sender} -q file.bin; cat >&2`;
  writeFileSync(join(folder, 'terminal.sh'), script);
  return 'EXEC:bash terminal.sh';
}

for (const [command, sender] of [
  ['loadx', 'sx'],
  ['loadx', 'sx -k'],
  ['loady', 'sb'],
  ['loady', 'sb -k'],
]) {
  testWith('socat', 'sx')(`${command} receives from ${sender} over the socket`, async () => {
    const folder = scratchFolder();
    const { port } = await serve(folder, '-q');
    const ends = [`TCP:127.0.0.1:${port}`, terminalScript(folder, command, sender)];
    expect((await runTool(folder, 'socat', ends)).output).toMatch(REPORT);
  });
}

for (const mode of ['raw-with-sigs', 'raw']) {
  testWith('socat', 'sx')(`loady takes byte 3 for data on a terminal in ${mode} mode`, async () => {
    const folder = scratchFolder();
    const ends = [`EXEC:${SANDBOX} -q -t ${mode},pty,setsid,ctty`, terminalScript(folder, 'loady', 'sb -k')];
    expect((await runTool(folder, 'socat', ends)).output).toMatch(REPORT);
  });
}
