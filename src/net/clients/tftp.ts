import { LOADED } from '../../../drivers/loaded.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { formatSize, hex, upperHex } from '../../../lib/numbers.ts';
import { formatIp, type Ip, parseIp } from '../address.ts';
import { BLOCK_NUMBERS, numericOption, TFTP_ERROR, type TftpMessage, type TftpRequest } from '../packets/tftp.ts';
import { addressSetting } from '../settings.ts';
import type { Stack } from '../stack.ts';
import { readTftpSettings, TftpSession } from './tftp-session.ts';

const BLOCKS_PER_MARK = 10;
const MARKS_PER_LINE = 65;

interface Begun {
  readonly session: TftpSession;
  readonly path: ByteString;
  readonly server: Ip;
}

/** `name` is `[server:]path`, or empty for a name made from the board's address. */
export function serverOf(stack: Stack, name: ByteString): Ip {
  return namedServer(name) || addressSetting(stack.firmware, 'serverip');
}

/** Loads a file into RAM, and returns its size. */
export async function tftpGet(stack: Stack, name: ByteString, address: number): Promise<number> {
  const { ram, events, clock } = stack.firmware;
  const { session, path, server } = await begin(stack, 'read', name, `Load address: 0x${hex(address)}\nLoading: `);
  const start = clock.micros();
  const checkRoom = (size: number): void => {
    if (size <= ram.available(address)) return;
    session.refuse(TFTP_ERROR.full, 'File too large', '\nTFTP error: trying to overwrite reserved memory...');
  };
  const ack = (block: number): TftpMessage => ({ kind: 'ack', block: block % BLOCK_NUMBERS });
  const isBlock = (answer: TftpMessage, block: number): boolean =>
    answer.kind === 'data' && answer.block === block % BLOCK_NUMBERS && answer.data.length <= session.blockSize;

  const request = session.request('read', path, 0);
  let answer = await session.exchange(request, (answer) => answer.kind === 'options' || isBlock(answer, 1));
  if (answer.kind === 'options') {
    session.agree(answer.options);
    checkRoom(numericOption(answer.options, 'tsize') ?? 0);
    answer = await session.exchange(ack(0), (answer) => isBlock(answer, 1));
  }
  let length = 0;
  for (let block = 1; answer.kind === 'data'; block++) {
    showProgress(stack, block);
    checkRoom(length + answer.data.length);
    ram.write(address + length, answer.data);
    length += answer.data.length;
    if (answer.data.length < session.blockSize) {
      session.send(ack(block));
      break;
    }
    answer = await session.exchange(ack(block), (answer) => isBlock(answer, block + 1));
  }
  finish(stack, length, start);
  events.emit(LOADED, { address, length, source: { kind: 'file', device: `tftp ${formatIp(server)}`, path } });
  return length;
}

/** Sends a range of RAM as a file, and returns its size. */
export async function tftpPut(stack: Stack, name: ByteString, address: number, length: number): Promise<number> {
  const { ram, clock } = stack.firmware;
  ram.check(address, length);
  const heading = `Save address: 0x${hex(address)}\nSave size:    0x${hex(length)}\nSaving: `;
  const { session, path } = await begin(stack, 'write', name, heading);
  const start = clock.micros();
  const isAck = (answer: TftpMessage, block: number): boolean => answer.kind === 'ack' && answer.block === block;

  const request = session.request('write', path, length);
  const answer = await session.exchange(request, (answer) => answer.kind === 'options' || isAck(answer, 0));
  if (answer.kind === 'options') session.agree(answer.options);
  // A file of whole blocks ends with an empty one.
  const blockCount = Math.floor(length / session.blockSize) + 1;
  for (let count = 1; count <= blockCount; count++) {
    const offset = (count - 1) * session.blockSize;
    const block = count % BLOCK_NUMBERS;
    const data = ram.view(address + offset, Math.min(session.blockSize, length - offset));
    if (count > 1) showProgress(stack, count);
    await session.exchange({ kind: 'data', block, data }, (answer) => isAck(answer, block));
  }
  finish(stack, length, start);
  return length;
}

function namedServer(name: ByteString): Ip {
  return name.includes(':') ? parseIp(name) : 0;
}

/** Says what is about to be transferred, with `heading` as the last lines, and finds the server. */
async function begin(stack: Stack, kind: TftpRequest['kind'], name: ByteString, heading: string): Promise<Begun> {
  const { console } = stack.firmware;
  const server = serverOf(stack, name);
  if (server === 0) stack.giveUp('final', "*** ERROR: `serverip' not set");
  stack.requireAddress();
  const settings = readTftpSettings(stack.firmware, kind);
  let path = namedServer(name) ? name.slice(name.indexOf(':') + 1) : name;
  if (name === '') {
    path = `${upperHex(stack.self.ip, 8)}.img`;
    console.println(`*** Warning: no boot file name; using '${path}'`);
  }
  const gateway = stack.gatewayTo(server);
  const route = `our IP address is ${formatIp(stack.self.ip)}`;
  const detour = gateway ? `; sending through gateway ${formatIp(gateway)}` : '';
  console.println(`Using ${stack.deviceName} device`);
  console.println(`TFTP ${kind === 'read' ? 'from' : 'to'} server ${formatIp(server)}; ${route}${detour}`);
  console.print(`Filename '${path}'.\n${heading}*\b`);
  const station = await stack.resolve(server);
  return { session: new TftpSession(stack, station, settings), path, server };
}

function showProgress({ firmware }: Stack, block: number): void {
  if (block % BLOCKS_PER_MARK === 1) firmware.console.print('#');
  else if (block % (BLOCKS_PER_MARK * MARKS_PER_LINE) === 0) firmware.console.print('\n\t ');
}

function finish({ firmware }: Stack, length: number, startMicros: number): void {
  const millis = Math.floor((firmware.clock.micros() - startMicros) / 1000);
  if (millis > 0) firmware.console.print(`\n\t ${formatSize(Math.floor(length / millis) * 1000)}/s`);
  firmware.console.println('\ndone');
}
