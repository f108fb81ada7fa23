import { createHash } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { createBoard, sweepPowerCuts } from '../../../src/index.ts';
import { sandbox } from '../../support/command.ts';
import { runTool } from '../../support/sockets.ts';
import { scratchFolder, sh, testWith } from '../../support/tools.ts';

const [OWNER, PLATFORM, INDEX] = ['40000001', '4000000c', '01500001'];
const sha256 = (...parts) =>
  createHash('sha256')
    .update(Buffer.concat(parts.map((part) => Buffer.from(part))))
    .digest();
const word = (value, digits = 8) => value.toString(16).padStart(digits, '0');
const sized = (hex) => word(hex.length / 2, 4) + hex;

/** Everything is in hex. With handles, the command carries a password session. */
function send(board, code, handles, parameters = '', password = '') {
  const session = `40000009000000${sized(Buffer.from(password).toString('hex'))}`;
  const body = word(code) + (handles && handles + word(session.length / 2) + session) + parameters;
  const command = Buffer.from(`${handles ? 8002 : 8001}${word(6 + body.length / 2)}${body}`, 'hex');
  const response = Buffer.from(board.tpm().transfer(command));
  return {
    code: response.readUInt32BE(6),
    data: response.subarray(handles ? 14 : 10, handles ? -5 : undefined).toString('hex'),
  };
}

const define = (board, attributes, size, by = OWNER) =>
  send(board, 0x12a, by, sized('') + sized(`${INDEX}000b${word(attributes)}0000${word(size, 4)}`)).code;
const write = (board, hex, by = OWNER) => send(board, 0x137, by + INDEX, `${sized(hex)}0000`).code;
const read = (board, size, by = OWNER) => send(board, 0x14e, by + INDEX, `${word(size, 4)}0000`);
const OWNER_ACCESS = 0x20002;

async function started(options = {}) {
  const board = await createBoard(options);
  await board.run('tpm2 autostart');
  return board;
}

test('it answers malformed and untimely commands with the codes of the specification', async () => {
  const board = await createBoard();
  const raw = (hex) => Buffer.from(board.tpm().transfer(Buffer.from(hex, 'hex'))).toString('hex');
  expect(send(board, 0x17b, '', '0004').code).toBe(0x100);
  expect(raw('80010000000c000001440000')).toBe('80010000000a00000000');
  expect(raw('80010000000c000001440000')).toBe('80010000000a00000100');
  expect(raw('80010000000d0000017b0004')).toBe('80010000000a00000142');
  expect(raw('00c10000000c0000017b0004')).toBe('80010000000a0000001e');
  expect(send(board, 0x999, '').code).toBe(0x143);
  expect(send(board, 0x17b, '', '000400').code).toBe(0x95);
  expect(send(board, 0x182, '', '00000000').code).toBe(0x125);
  expect(send(board, 0x182, word(17), `00000001000b${'00'.repeat(32)}`).code).toBe(0x907);
  expect(send(board, 0x13d, word(0)).code).toBe(0x907);
});

test('NV storage outlives the power, and heeds its attributes', async () => {
  const board = await started();
  expect(define(board, OWNER_ACCESS | 0x4000, 4)).toBe(0);
  expect([define(board, OWNER_ACCESS, 4), read(board, 4).code]).toEqual([0x14c, 0x14a]);
  expect([write(board, 'cafe'), write(board, '0011223344'), write(board, '00', PLATFORM)]).toEqual([0, 0x146, 0x149]);
  expect([send(board, 0x138, OWNER + INDEX).code, write(board, '00')]).toEqual([0, 0x148]);
  const twin = await board.fork();
  await board.powerCycle();
  await board.run('tpm2 autostart');
  expect([read(board, 4).data, write(board, '00')]).toEqual([sized('cafeffff'), 0]);
  expect([read(twin, 4).data, write(twin, '00')]).toEqual([sized('cafeffff'), 0x148]);
});

test("a clear takes the owner's indexes and passwords, and rolls no counter back", async () => {
  const board = await started();
  const increment = () => send(board, 0x134, OWNER + INDEX).code;
  expect([define(board, OWNER_ACCESS | 0x10, 8), increment(), increment(), write(board, '00')]).toEqual([
    0, 0, 0, 0x282,
  ]);
  await board.run('tpm2 change_auth TPM2_RH_OWNER secret');
  expect([increment(), send(board, 0x134, OWNER + INDEX, '', 'secret').code]).toEqual([0x9a2, 0]);
  expect((await board.run('tpm2 clear TPM2_RH_PLATFORM')).status).toBe(0);
  expect([increment(), define(board, OWNER_ACCESS | 0x10, 8), increment()]).toEqual([0x28b, 0, 0]);
  expect(read(board, 8).data).toBe(sized(word(4, 16)));
});

test('a power cut leaves an index old or new', async () => {
  const board = await started();
  expect([define(board, OWNER_ACCESS, 2), write(board, '1111')]).toEqual([0, 0]);
  const seen = new Set();
  const { cuts } = await sweepPowerCuts(board, {
    run: (board) => [write(board, '2222'), write(board, '3333')],
    check: async (board) => (await board.run('tpm2 autostart')) && seen.add(read(board, 2).data.slice(4)),
  });
  expect([cuts >= 2, [...seen].sort()]).toEqual([true, ['1111', '2222', '3333']]);
});

test('the state file keeps its passwords', () => {
  const folder = scratchFolder();
  const run = (script) => sandbox(folder, ['-q', '-s', 'state.dtb', '-rwn', '-c', `tpm2 autostart; ${script}`]);
  expect(run('tpm2 change_auth TPM2_RH_LOCKOUT secret').status).toBe(0);
  expect(run('tpm2 clear TPM2_RH_LOCKOUT').stdout).toBe('Error: 2466\n');
  expect(run('tpm2 clear TPM2_RH_LOCKOUT secret').status).toBe(0);
});

testWith('tpm2_pcrread', 'socat')('tpm2-tools reads and extends it', async () => {
  const board = await started();
  expect([define(board, OWNER_ACCESS, 16), write(board, '00')]).toEqual([0, 0]);
  const server = createServer((socket) =>
    socket.on('data', (command) => socket.write(board.tpm().transfer(command))).on('error', () => {}),
  );
  onTestFinished(() => void server.close());
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const tool = async (name, ...args) =>
    (await runTool('/', name, [`--tcti=cmd:socat - TCP:127.0.0.1:${server.address().port}`, ...args])).output;
  expect(await tool('tpm2_pcrextend', `12:sha256=${sha256('a').toString('hex')}`)).toBe('');
  const expected = sha256(Buffer.alloc(32), sha256('a')).toString('hex').toUpperCase();
  expect(await tool('tpm2_pcrread')).toMatch(new RegExp(`12: 0x${expected}\n.*17: 0xF{64}\n.*23: 0x0{64}\n`, 's'));
  expect(await tool('tpm2_getcap', 'properties-fixed')).toMatch(/FAMILY_INDICATOR:.*value: "2.0"/s);
  expect(await tool('tpm2_getrandom', '--hex', '8')).toMatch(/^[\da-f]{16}$/);
  expect(await tool('tpm2_nvreadpublic')).toMatch(/0x1500001:.*ownerwrite\|ownerread\|written.*size: 16/s);
});

testWith('mkimage', 'tpm2_eventlog')('a measured boot gives the PCRs that its event log replays to', async () => {
  const folder = scratchFolder();
  sh(folder, 'printf kernel >k; mkimage -A arm -O linux -T kernel -C none -a 400000 -e 400000 -d k k.img');
  const tree = Buffer.from(`/dts-v1/; / { #address-cells = <1>; #size-cells = <1>; memory { reg = <0 0x4000000>; };
    tpm { compatible = "sandbox,tpm2"; linux,sml-base = <0 0x3000000>; linux,sml-size = <0x1000>; }; };`);
  const board = await createBoard({ tree });
  board.ram.write(0x100000, readFileSync(join(folder, 'k.img')));
  const { handoff, output } = await board.run('setenv bootargs quiet; bootm 100000');
  // As U-Boot's sandbox gives it for this kernel.
  expect(handoff.pcrs[8]).toBe('457040d352c9be3893642229b99cb41ab79c24f00c00bfc2dbfbac0f8cf207fe');
  expect(output).toContain(`  pcr 2-7   ${handoff.pcrs[2]}\n  pcr 8     ${handoff.pcrs[8]}\n`);
  const log = Buffer.from(board.ram.read(0x3000000, 0x1000));
  const replayed = sh(folder, 'cat >log; tpm2_eventlog log', log.subarray(0, log.lastIndexOf(0xff) + 1)).split(
    'pcrs:',
  )[1];
  expect(Object.fromEntries([...replayed.matchAll(/(\d+) +: 0x(\w+)/g)].map(([, pcr, value]) => [pcr, value]))).toEqual(
    handoff.pcrs,
  );
});
