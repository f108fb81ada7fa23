import { LOADED } from '../../../drivers/loaded.ts';
import { BoardError, expectedFailure } from '../../../lib/errors.ts';
import { WARNING } from '../../../lib/events.ts';
import { upperHex } from '../../../lib/numbers.ts';
import { parseDecimal, parseHex } from '../../../lib/parse-number.ts';
import type { Console } from '../../console/console.ts';
import { Line } from '../../console/transfer/line.ts';
import { type Protocol, type ReceivedFile, Receiver } from '../../console/transfer/xymodem.ts';
import { SETTINGS } from '../../env/callbacks.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { printStart, printTotal } from './report.ts';

const DEFAULT_TIMEOUT_SECONDS = 90;
/** The sender must have let go of the line by then, or it would swallow the report. */
const HAND_BACK_MICROS = 250e3;
const KEYS = { ENTER: 0x0d, ESC: 0x1b } as const;

async function switchRate(console: Console, rate: number, key: keyof typeof KEYS): Promise<void> {
  console.println(`## Switch baudrate to ${rate} bps and press ${key} ...`);
  for (;;) {
    const byte = await console.readByte();
    if (byte === KEYS[key]) return;
  }
}

interface Request {
  readonly protocol: Protocol;
  readonly address: number;
  readonly rate: number;
}

/** Like `attempt`, it returns the failure, since the baud rate must be switched back after one too. */
function attemptDownload(firmware: Firmware, { protocol, address, rate }: Request): Promise<ReceivedFile | BoardError> {
  const { console, env, ram, clock } = firmware;
  const seconds = parseDecimal(env.get('loadxy_timeout') ?? `${DEFAULT_TIMEOUT_SECONDS}`) || Number.POSITIVE_INFINITY;
  const store = (offset: number, data: Uint8Array): void => ram.write(address + offset, data);
  return Line.use(console, async (line) => {
    console.println(`## Ready for binary (${protocol}) download to 0x${upperHex(address, 8)} at ${rate} bps...`);
    const receiver = new Receiver(line, clock, { protocol, patienceMicros: seconds * 1e6, store });
    const outcome = await receiver.receive().catch(expectedFailure);
    if (outcome instanceof BoardError) await line.purge(HAND_BACK_MICROS);
    else await clock.sleep(HAND_BACK_MICROS);
    return outcome;
  });
}

function accept({ console, env, events }: Firmware, { protocol, address }: Request, file: ReceivedFile): void {
  printTotal(console, file.size);
  printStart(console, address);
  env.setHex('filesize', file.size);
  env.loadAddress = address;
  events.emit(LOADED, { address, length: file.size, source: { kind: 'serial', protocol, path: file.name } });
  if (file.falsePadding) {
    events.emit(WARNING, {
      rule: 'xmodem-padding',
      message: 'a block inside the file ends in 0x1a bytes, which U-Boot would drop as padding',
      fix: 'use loady, which is told the size',
    });
  }
}

export function loadCommand(name: string, protocol: Protocol): Command {
  return defineCommand({
    name,
    summary: `receive a file on the console into memory, by ${protocol.toUpperCase()}`,
    usage: '[<address> [<baud rate>]]',
    details: [
      'The address is hexadecimal, and $loadaddr by default. Sets $filesize. Three times Ctrl-C cancels.',
      `The sender has $loadxy_timeout seconds to start (${DEFAULT_TIMEOUT_SECONDS}; 0 for ever).`,
    ].join('\n'),
    maxArgs: 2,
    async run(firmware, [addressText, rateText = '0']) {
      const { console, env, slots } = firmware;
      const address = addressText === undefined ? (env.getHex('loadaddr') ?? env.loadAddress) : parseHex(addressText);
      const usual = slots.get(SETTINGS).baudRate;
      const rate = parseDecimal(rateText) || usual;
      if (rate !== usual) await switchRate(console, rate, 'ENTER');
      const request = { protocol, address, rate };
      const file = await attemptDownload(firmware, request);
      if (file instanceof BoardError) console.println(`\n${file.message}\n## Binary (${protocol}) download aborted`);
      else accept(firmware, request, file);
      if (rate !== usual) await switchRate(console, usual, 'ESC');
      return file instanceof BoardError ? 1 : 0;
    },
  });
}
