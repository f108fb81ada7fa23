import { gzipSync } from 'node:zlib';
import { type Compression, decompress, detectCompression } from '../../../lib/compression/index.ts';
import { attempt, BoardError } from '../../../lib/errors.ts';
import { upperHex } from '../../../lib/numbers.ts';
import { parseHex } from '../../../lib/parse-number.ts';
import { type Command, defineCommand } from '../../shell/command.ts';
import { explainFailure } from '../failure.ts';

// zlib has these two as well, but to ask it here would load it at every start.
const Z_DATA_ERROR = -3;
const Z_BUF_ERROR = -5;

const EPROTO = 71;
const EPROTONOSUPPORT = 93;

/** In U-Boot each command words its outcomes in its own way, and scripts match those words. */
interface Wording {
  readonly hexPrefix: '0x' | '0X';
  readonly notThisFormat?: string;
  readonly tooLarge?: string;
  readonly damaged?: string;
}

function complaint(wording: Wording, isThisFormat: boolean, failure: BoardError): string | undefined {
  if (!isThisFormat) return wording.notThisFormat;
  return failure.code === 'ENOSPC' ? wording.tooLarge : wording.damaged;
}

function unpacker(name: string, format: Compression, minArgs: number, wording: Wording): Command {
  return {
    name,
    summary: `decompress ${format} data, and set filesize`,
    usage: `<from> <to> ${minArgs === 3 ? '<limit>' : '[<limit>]'}`,
    minArgs,
    maxArgs: 3,
    repeatable: true,
    run(firmware, [fromText = '', toText = '', limitText]) {
      const { ram, console, env } = firmware;
      const from = parseHex(fromText);
      const to = parseHex(toText);
      ram.check(to, 1);
      const input = ram.view(from, ram.extent(from));
      const room = ram.available(to);
      const limit = limitText === undefined ? room : Math.min(room, parseHex(limitText));
      const output = attempt(() => decompress(format, input, limit));
      if (output instanceof BoardError) {
        const line = complaint(wording, detectCompression(input) === format, output);
        if (line) console.println(line);
        explainFailure(firmware, output, 'check the address of the data, and the limit');
        return 1;
      }
      ram.adopt(to, output);
      console.println(`Uncompressed size: ${output.length} = ${wording.hexPrefix}${upperHex(output.length)}`);
      env.setHex('filesize', output.length);
      return 0;
    },
  };
}

export const unzip = unpacker('unzip', 'gzip', 2, {
  hexPrefix: '0x',
  notThisFormat: 'Error: Bad gzipped data',
  tooLarge: `Error: inflate() returned ${Z_BUF_ERROR}`,
  damaged: `Error: inflate() returned ${Z_DATA_ERROR}`,
});

export const lzmadec = unpacker('lzmadec', 'lzma', 2, { hexPrefix: '0X' });

export const unlz4 = unpacker('unlz4', 'lz4', 3, {
  hexPrefix: '0x',
  notThisFormat: `Uncompressed err :${-EPROTONOSUPPORT}`,
  tooLarge: `Uncompressed err :${-EPROTO}`,
  damaged: `Uncompressed err :${-EPROTO}`,
});

export const zip = defineCommand({
  name: 'zip',
  summary: 'compress memory with gzip, and set filesize',
  usage: '<from> <length> <to> [<limit>]',
  minArgs: 3,
  maxArgs: 4,
  repeatable: true,
  run({ ram, console, env }, [from = '', length = '', to = '', limit]) {
    const packed = gzipSync(ram.view(parseHex(from), parseHex(length)), { level: 1 });
    const excess = limit === undefined ? 0 : packed.length - parseHex(limit);
    if (excess > 0) throw new BoardError(`Deflate need more space to compress left ${excess} bytes`, 'ENOSPC');
    ram.write(parseHex(to), packed);
    console.println(`Compressed size: ${packed.length} = 0x${upperHex(packed.length)}`);
    env.setHex('filesize', packed.length);
  },
});
