import { LOADED } from '../../../drivers/loaded.ts';
import type { ByteString } from '../../../lib/bytes.ts';
import { attempt, BoardError, ERRNO, expectedFailure } from '../../../lib/errors.ts';
import { upperHex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { CTRL_C } from '../../console/input-queue.ts';
import { Line } from '../../console/transfer/line.ts';
import { MAX_LINE, parseSRecord, type SRecord } from '../../console/transfer/s-record.ts';
import { defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { explainFailure } from '../failure.ts';
import { printStart, printTotal } from './report.ts';

const LINES_PER_DOT = 100;
const QUIET_MICROS = 100e3;
const RECORD_MARK = 0x53;
const SPACE = 0x20;

const endsLine = (byte: number): boolean => byte === 0x0d || byte === 0x0a;

/** Undefined for Ctrl-C, a NUL, and the end of the input. A line that is too long is cut short. */
async function readRecordLine({ console }: Firmware, line: Line, echo: boolean): Promise<ByteString | undefined> {
  let text = '';
  for (;;) {
    const byte = line.poll() ?? (await line.read());
    if (byte === undefined) return text || undefined;
    if (echo) console.print(String.fromCharCode(byte));
    if (endsLine(byte)) return text;
    if (byte === 0 || byte === CTRL_C) return undefined;
    if (text.length <= MAX_LINE) text += String.fromCharCode(byte);
  }
}

function recordOf(firmware: Firmware, text: ByteString | undefined): SRecord {
  const record = text === undefined ? new BoardError('the S-records broke off') : attempt(() => parseSRecord(text));
  if (!(record instanceof BoardError)) return record;
  explainFailure(firmware, record, 'send S0 to S3 and S5 records with right checksums, then an S7, S8 or S9');
  throw new BoardError('## S-Record download aborted', 'EIO');
}

/** Returns the start address. */
async function receiveRecords(firmware: Firmware, line: Line, offset: number): Promise<number | bigint> {
  const { console, env, ram } = firmware;
  const echo = env.get('loads_echo')?.startsWith('1') ?? false;
  let first = Number.POSITIVE_INFINITY;
  let end = 0;
  for (let lines = 1; ; lines++) {
    const record = recordOf(firmware, await readRecordLine(firmware, line, echo));
    if (record.kind === 'start') {
      reportRange(firmware, Math.min(first, end), end);
      env.loadAddress = record.address;
      return record.address;
    }
    if (record.kind === 'data' && record.data.length > 0) {
      const address = offset + record.address;
      const failure = attempt(() => ram.write(address, record.data));
      if (failure instanceof BoardError) return refuse(firmware, failure, address, record.data.length);
      first = Math.min(first, address);
      end = Math.max(end, address + record.data.length);
    }
    if (!echo && lines % LINES_PER_DOT === 0) console.print('.');
    await console.breathe();
  }
}

function reportRange(firmware: Firmware, first: number, end: number): void {
  const { console, env, events } = firmware;
  console.println(`\n## First Load Addr = 0x${upperHex(first, 8)}`);
  console.println(`## Last  Load Addr = 0x${upperHex(Math.max(first, end - 1), 8)}`);
  printTotal(console, end - first, upperHex);
  env.setHex('filesize', end - first);
  events.emit(LOADED, { address: first, length: end - first, source: { kind: 'serial', protocol: 's-record' } });
}

/** U-Boot takes the number of this error for the start address, and succeeds. */
function refuse(firmware: Firmware, failure: BoardError, address: number, length: number): bigint {
  firmware.console.println(
    `\nCannot overwrite reserved area (${upperHex(address, 8)}..${upperHex(address + length, 8)})`,
  );
  explainFailure(firmware, failure, 'give loads an offset that leads into RAM; do not trust its status');
  return BigInt.asUintN(64, BigInt(-ERRNO.EINVAL));
}

/** Drops the line ends and records that the sender still has, so that the shell does not run them. */
async function dropRemainder(line: Line): Promise<void> {
  let inRecord = false;
  for (;;) {
    const byte = await line.peek(QUIET_MICROS);
    if (byte === undefined) return;
    if (byte === RECORD_MARK) inRecord = true;
    else if (endsLine(byte)) inRecord = false;
    else if (!inRecord && byte >= SPACE) return;
    line.poll();
  }
}

export const loads = defineCommand({
  name: 'loads',
  summary: 'receive Motorola S-records on the console into memory',
  usage: '[<offset>]',
  details: [
    'The offset, in hexadecimal, is added to the address of each record. Sets $filesize.',
    'With $loads_echo set to 1 the records are echoed. Ctrl-C aborts.',
  ].join('\n'),
  maxArgs: 1,
  async run(firmware, [offset = '0']) {
    const { console } = firmware;
    const start = await Line.use(console, async (line) => {
      console.println('## Ready for S-Record download ...');
      const outcome = await receiveRecords(firmware, line, parseHex(offset)).catch(expectedFailure);
      await dropRemainder(line);
      return outcome;
    });
    if (start instanceof BoardError) throw start;
    printStart(console, start);
  },
});
