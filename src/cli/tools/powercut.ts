import { defineTool } from '../tool.ts';
import { POWERCUT_FLAGS } from './powercut-flags.ts';

export const powercutTool = defineTool({
  name: 'powercut',
  summary: 'Cut the power at every write, and check what is left',
  flags: POWERCUT_FLAGS,
  takesBoard: true,
  examples: [
    ["sandbox powercut --spi_sf 0:0:M25P16:spi.bin -c 'run update' --check 'run verify'", 'Sweep an update'],
    ["sandbox powercut --mmc 0:sd.img -c 'run update' --check-boot --reorder", 'Does it always boot?'],
  ],
  async run(values, _operands, board) {
    const { runPowercut } = await import('./powercut-run.ts');
    return runPowercut(values, board);
  },
});
