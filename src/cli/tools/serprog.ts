import { BoardError } from '../../../lib/errors.ts';
import { valueFlag } from '../../board/options/flag.ts';
import { parseEndpoint } from '../endpoint.ts';
import { stateFlags } from '../flags/state.ts';
import { traceFlags } from '../flags/trace.ts';
import { defineTool, type Tool } from '../tool.ts';

const DEFAULT_LISTEN = '127.0.0.1:7777';

const serprogTool = defineTool({
  name: 'serprog',
  summary: 'Let flashrom read and write the emulated flash chip',
  flags: {
    listen: valueFlag(`Where to listen, as [host:]port; port 0 picks a free one (${DEFAULT_LISTEN})`),
    ...stateFlags.flags,
    ...traceFlags.flags,
  },
  takesBoard: true,
  examples: [
    ['sandbox serprog --spi_sf 0:0:M25P16:spi.bin', `Then: flashrom -p serprog:ip=${DEFAULT_LISTEN} -r dump.bin`],
    ['sandbox serprog --spi_sf 0:0:W25Q128:spi.bin --trace spi', 'Show each instruction that the chip gets'],
  ],
  async run(values, _operands, options) {
    const { listen = DEFAULT_LISTEN } = values;
    const endpoint = parseEndpoint(listen);
    if (!endpoint) throw new BoardError(`--listen takes [host:]port, such as ${DEFAULT_LISTEN}, not '${listen}'`);
    const { serveFlash } = await import('../serprog/serve.ts');
    return serveFlash({ endpoint, options, groups: [stateFlags, traceFlags], values });
  },
});

export const serprogTools: readonly Tool[] = [serprogTool];
