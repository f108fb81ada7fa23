import { BoardError } from '../../lib/errors.ts';
import { type BoardOptions, OPTION_GROUPS } from '../board/options/index.ts';
import { FUNCTION, having, listOf, optional, TEXT, WHOLE } from '../board/options/kinds.ts';
import { defineOption, type OptionTable, type OptionValues } from '../board/options/option.ts';
import type { CustomCommand, CustomI2cChip, CustomSpiChip } from './access/extension-types.ts';

const COMMAND = having<CustomCommand>({ name: TEXT, summary: optional(TEXT), usage: optional(TEXT), run: FUNCTION });

/** The options that only a program can give. */
const OPTIONS = {
  /** Commands of your own. */
  commands: defineOption({ kind: listOf(COMMAND) }),
  /** SPI chip models of your own. */
  spiChips: defineOption({ kind: listOf(having<CustomSpiChip>({ bus: WHOLE, chipSelect: WHOLE, create: FUNCTION })) }),
  /** I2C chip models of your own. */
  i2cChips: defineOption({ kind: listOf(having<CustomI2cChip>({ bus: WHOLE, address: WHOLE, create: FUNCTION })) }),
  /** A run that takes more steps than this is taken to be endless. A turn of a loop is a step. 1,000,000 unless given. */
  maxSteps: defineOption({ kind: WHOLE }),
};

export type LibraryOptions = OptionValues<typeof OPTIONS>;

export interface CreateBoardOptions extends BoardOptions, LibraryOptions {}

const ALL_OPTIONS: OptionTable = Object.assign({}, ...OPTION_GROUPS.map(({ options }) => options), OPTIONS);

const KNOWN_OPTIONS = having(
  Object.fromEntries(Object.entries(ALL_OPTIONS).map(([name, { kind }]) => [name, optional(kind)])),
);

/** Plain JavaScript would let a value of the wrong kind pass, and a misspelt name. */
export function checkBoardOptions(options: CreateBoardOptions): void {
  KNOWN_OPTIONS.check(options, 'options');
  const unknown = Object.keys(options).find((name) => !Object.hasOwn(ALL_OPTIONS, name));
  if (unknown !== undefined) throw new BoardError(`unknown option '${unknown}'`);
}
