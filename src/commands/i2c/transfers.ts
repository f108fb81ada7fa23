import { littleEndian } from '../../../drivers/ram.ts';
import { type ByteString, toByteString, toHex } from '../../../lib/bytes.ts';
import { crc32 } from '../../../lib/crc32.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { hex } from '../../../lib/numbers.ts';
import { parseHex, scanNumber } from '../../../lib/parse-number.ts';
import { defineSlot } from '../../../lib/slots.ts';
import { askLine } from '../../console/line-editor.ts';
import { type Call, type Command, defineCommand, type Outcome, USAGE } from '../../shell/command.ts';
import type { Firmware } from '../../shell/firmware.ts';
import { wordAt } from '../../shell/flags.ts';
import { widthOf } from '../memory/access.ts';
import { parseOffset, Target } from './target.ts';

const LINE_BYTES = 16;
const MAX_LENGTH = 0x100000;

const DISPLAY = defineSlot(() => ({ next: 0, length: LINE_BYTES }));

/** What `<chip> <offset>` name. */
interface Place {
  readonly chip: Target;
  readonly offset: number;
}

interface TransferCommand extends Omit<Command, 'run'> {
  readonly verb: 'reading' | 'writing';
  /** Where `<chip> <offset>` stand among the arguments; `run` gets the others. */
  readonly placeAt?: number;
  run(firmware: Firmware, place: Place, args: readonly ByteString[], call: Call): Outcome | Promise<Outcome>;
}

function defineTransfer({ verb, placeAt = 0, run, ...command }: TransferCommand): Command {
  return defineCommand({
    ...command,
    run(firmware, args, call) {
      const [address = '', offsetText = ''] = args.slice(placeAt);
      const offset = parseOffset(offsetText);
      if (!offset) return USAGE;
      const chip = new Target(firmware, verb, parseHex(address), offset.length);
      return run(firmware, { chip, offset: offset.value }, args.toSpliced(placeAt, 2), call);
    },
  });
}

function parseLength(text: ByteString): number {
  const length = parseHex(text);
  if (length > MAX_LENGTH) throw new BoardError(`The most that one command moves is ${hex(MAX_LENGTH)} bytes`, 'E2BIG');
  return length;
}

async function writeBytewise({ console }: Firmware, { chip, offset }: Place, data: Uint8Array): Promise<void> {
  for (let index = 0; index < data.length && !console.interrupted; index++) {
    chip.write(offset + index, data.subarray(index, index + 1));
    await console.breathe();
  }
}

const md = defineTransfer({
  name: 'md',
  summary: 'show bytes of a chip; the count stays for the next time, and Enter goes on',
  usage: '<chip> <offset> [<count>]',
  minArgs: 2,
  verb: 'reading',
  run({ console, slots }, { chip, offset }, [count], { repeated }) {
    const state = slots.get(DISPLAY);
    const length = count === undefined ? state.length : parseLength(count);
    const start = repeated ? state.next : offset;
    for (let done = 0; done < length || done === 0; done += LINE_BYTES) {
      const bytes = chip.read(start + done, Math.min(LINE_BYTES, length - done));
      const text = toByteString(bytes).replace(/[^ -~]/g, '.');
      console.println(`${hex(start + done, 4)}:${bytes.length ? ' ' : ''}${toHex(bytes, ' ')}    ${text}`);
    }
    state.next = start + length;
    state.length = length;
  },
});

const mw = defineTransfer({
  name: 'mw',
  summary: 'fill bytes of a chip with a value',
  usage: '<chip> <offset> <value> [<count>]',
  minArgs: 3,
  maxArgs: 4,
  verb: 'writing',
  run: (firmware, place, [value = '', count = '1']) =>
    writeBytewise(firmware, place, Buffer.alloc(parseLength(count), parseHex(value) & 0xff)),
});

const read = defineTransfer({
  name: 'read',
  summary: 'copy from a chip to memory',
  usage: '<chip> <offset> <count> <address>',
  minArgs: 4,
  maxArgs: 4,
  verb: 'reading',
  run({ ram }, { chip, offset }, [count = '', address = '']) {
    ram.write(parseHex(address), chip.read(offset, parseLength(count)));
  },
});

const write = defineTransfer({
  name: 'write',
  summary: 'copy from memory to a chip, with a transfer for each byte',
  usage: '<address> <chip> <offset> <count> [-s]',
  flags: wordAt(4, { '-s': 'send all the bytes in one go' }),
  minArgs: 4,
  maxArgs: 5,
  verb: 'writing',
  placeAt: 1,
  run(firmware, place, [address = '', count = ''], { flags }) {
    const data = firmware.ram.read(parseHex(address), parseLength(count));
    return flags.has('-s') ? place.chip.write(place.offset, data) : writeBytewise(firmware, place, data);
  },
});

const crc = defineTransfer({
  name: 'crc32',
  summary: 'show the CRC-32 of bytes of a chip',
  usage: '<chip> <offset> <count>',
  minArgs: 3,
  verb: 'reading',
  run({ console }, { chip, offset }, [count = '']) {
    const length = parseLength(count);
    console.print(`CRC32 for ${hex(offset, 8)} ... ${hex((offset + length - 1) >>> 0, 8)} ==> `);
    const bytes = attempt(() => chip.read(offset, length));
    // U-Boot succeeds either way.
    console.println(bytes instanceof BoardError ? bytes.message : hex(crc32(bytes), 8));
  },
});

function modifier(name: string, summary: string, advances: boolean): Command {
  return defineTransfer({
    name,
    summary: `${summary}: type a value to store it, Enter to keep it, anything else to stop; .w and .l are wider`,
    usage: '<chip> <offset>',
    minArgs: 2,
    maxArgs: 2,
    verb: 'writing',
    async run({ console }, { chip, offset }, _, { word }) {
      // A byte unless a suffix says more, and never more than 32 bits.
      const suffixWidth = word.includes('.') ? widthOf(word) : undefined;
      const width = suffixWidth === 8 ? 4 : (suffixWidth ?? 1);
      for (let at = offset; ; at += advances ? width : 0) {
        console.print(`${hex(at, 8)}:`);
        const bytes = chip.read(at, width);
        const answer = await askLine(console, { prompt: ` ${toHex(bytes)} ? ` });
        if (answer === '') continue;
        const { value, rest } = scanNumber(answer ?? '', 16);
        if (answer === undefined || rest === answer) return;
        const bigEndian = littleEndian(value, width).toReversed();
        chip.write(at, bigEndian);
      }
    },
  });
}

export const TRANSFER_COMMANDS: readonly Command[] = [
  md,
  mw,
  modifier('mm', 'change a chip byte by byte', true),
  modifier('nm', 'change one byte again and again', false),
  read,
  write,
  crc,
];
