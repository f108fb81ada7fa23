import { BoardError } from '../../../lib/errors.ts';
import { defineFlags, integerFlag, switchFlag, valueFlag } from '../flag-group.ts';

export const boardFlags = defineFlags({
  title: 'Board',
  flags: {
    fdt: valueFlag("The board's devicetree, as a .dtb or a .dts", 'd'),
    default_fdt: switchFlag('Use the shipped default board', 'D'),
    test_fdt: switchFlag('Use the shipped test board', 'T'),
    snapshot: switchFlag('Keep writes in memory; change no file'),
    hostfs: valueFlag('Confine scripts to the host files in this folder'),
    'no-hostfs': switchFlag('Let scripts reach no host files'),
    seed: integerFlag('seed', 'Seed everything random, to repeat a run'),
  },
  options(values) {
    if ([values.fdt !== undefined, values.default_fdt, values.test_fdt].filter(Boolean).length > 1) {
      throw new BoardError('-d, -D and -T each pick the board: give only one');
    }
    if (values['no-hostfs'] && values.hostfs !== undefined)
      throw new BoardError('give --hostfs or --no-hostfs, not both');
    return {
      tree: values.fdt,
      board: values.test_fdt ? 'test' : 'sandbox',
      snapshot: values.snapshot,
      hostfs: values.hostfs ?? !values['no-hostfs'],
      seed: values.seed,
    };
  },
});
