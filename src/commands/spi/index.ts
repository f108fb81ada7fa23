// The commands for SPI. `sf` uses the serial flash driver, and `sspi` exchanges raw bytes with any chip on a bus.
// Start at sf.ts. selected.ts has `sf probe`, and the flash that the other subcommands then work on.
// Partition names are read as for the other raw flash, in ../mtd.
import type { CommandGroup } from '../../shell/command.ts';
import { sf } from './sf.ts';
import { sspi } from './sspi.ts';

export const spiCommands: CommandGroup = { title: 'SPI flash', commands: [sf, sspi] };
