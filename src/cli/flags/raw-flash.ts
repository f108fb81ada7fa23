import { ECC_MODES } from '../../../drivers/nand/ecc/page.ts';
import { BoardError } from '../../../lib/errors.ts';
import { KiB, MiB } from '../../../lib/numbers.ts';
import type { NandOption, ParallelNorOption } from '../../board/options/raw-flash.ts';
import { defineFlags, repeatedFlag } from '../flag-group.ts';

const NAND_SETTINGS = `oob, ecc=${ECC_MODES.join('|')}, bad=N+N... and endurance=N`;

function parseSetting(setting: string): Partial<NandOption> {
  const [, name, value = ''] = /^(\w+)=(.+)$/.exec(setting) ?? [];
  const ecc = ECC_MODES.find((mode) => mode === value);
  if (setting === 'oob') return { oob: true };
  if (name === 'ecc' && ecc) return { ecc };
  if (name === 'bad' && /^\d{1,9}(\+\d{1,9})*$/.test(value)) return { badBlocks: value.split('+').map(Number) };
  if (name === 'endurance' && /^\d{1,9}$/.test(value)) return { endurance: Number(value) };
  throw new BoardError(`--nand has the settings ${NAND_SETTINGS}, not '${setting}'`);
}

function parseNand(text: string): NandOption {
  const [, chip, settings = '', image] = /^(\w[\w-]*)((?:,[^,:]*)*)(?::(.+))?$/s.exec(text) ?? [];
  if (!chip) throw new BoardError(`--nand takes chip[,setting...][:file], such as MT29F2G08:nand.bin, not '${text}'`);
  return Object.assign({ chip, image }, ...settings.split(',').slice(1).map(parseSetting));
}

function parseNor(text: string): ParallelNorOption {
  const [, address = '', size, unit, image] = /^(?:0x)?([\da-f]{1,12}):(\d{1,7})([km])(?::(.+))?$/is.exec(text) ?? [];
  if (!unit) throw new BoardError(`--nor takes address:size[:file], such as 0x20000000:16M:nor.bin, not '${text}'`);
  return {
    address: Number.parseInt(address, 16),
    size: Number(size) * (unit.toLowerCase() === 'k' ? KiB : MiB),
    image,
  };
}

export const rawFlashFlags = defineFlags({
  title: 'Flash',
  flags: {
    nand: repeatedFlag(
      `A NAND chip and its image, as chip[,setting...][:file]; repeatable. Settings: ${NAND_SETTINGS}`,
    ),
    nor: repeatedFlag('A memory-mapped NOR flash and its image, as address:size[:file]; repeatable'),
  },
  options: (values) => ({ nand: values.nand?.map(parseNand), parallelNor: values.nor?.map(parseNor) }),
});
