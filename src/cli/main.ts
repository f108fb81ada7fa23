// The `sandbox` command. This file picks a tool (tools/) or a run of the board (session.ts), and parses its flags.
// The flags that describe a board come from its options in src/board/options; those of one run are in flags/.
// Only this folder ends the process, always through exit.ts.
import { BoardError } from '../../lib/errors.ts';
import { VERSION } from '../../lib/version.ts';
import { boardOptions, parseArguments } from './arguments.ts';
import { EXIT, exit, guardProcess } from './exit.ts';
import { BOARD_FLAGS } from './flags/board.ts';
import { SESSION_FLAGS } from './flags/index.ts';
import { runSession } from './session.ts';
import { STDOUT, writeAll } from './standard-streams.ts';
import type { Syntax } from './syntax.ts';
import type { Tool } from './tool.ts';
import { TOOLS } from './tools/index.ts';

const MAX_HELP_COLUMNS = 110;

const SESSION_SYNTAX: Syntax = {
  usage: 'A simulated board that behaves like U-Boot.\n\nUsage: sandbox [flags]',
  tools: TOOLS,
  groups: SESSION_FLAGS,
  examples: [
    ['sandbox --spi_sf 0:0:M25P16:spi.bin', 'A prompt, with the flash kept in spi.bin'],
    ["sandbox -q -c 'sf probe; sspi 0:0 32 9f'", 'Run two commands and exit'],
    ['sandbox -d board.dts --script boot.cmd', 'Run a script on a board of your own'],
    ['sandbox --mmc 0:sdcard.img --snapshot -b', 'See what an SD card would boot'],
  ],
};

function toolSyntax(tool: Tool): Syntax {
  return {
    usage: `${tool.summary}\n\nUsage: sandbox ${tool.name} [flags] ${tool.operands ?? ''}`,
    groups: [{ title: 'Flags', flags: tool.flags }, ...(tool.takesBoard ? BOARD_FLAGS : [])],
    examples: tool.examples ?? [],
  };
}

async function help(syntax: Syntax): Promise<string> {
  const { helpText } = await import('./help.ts');
  return helpText(syntax, Math.min(process.stdout.columns || MAX_HELP_COLUMNS, MAX_HELP_COLUMNS));
}

async function main(args: readonly string[]): Promise<number> {
  const tool = TOOLS.find(({ name }) => name.split(' ').every((word, index) => args[index] === word));
  const syntax = tool ? toolSyntax(tool) : SESSION_SYNTAX;
  const parsed = parseArguments(syntax, args.slice(tool?.name.split(' ').length));
  if (parsed.values.help || parsed.values.version) {
    writeAll(STDOUT, Buffer.from(`${parsed.values.help ? await help(syntax) : VERSION}\n`));
    return EXIT.success;
  }
  const [operand] = parsed.operands;
  if (operand !== undefined && !tool?.operands) {
    const family = TOOLS.map(({ name }) => name).filter((name) => !tool && name.startsWith(`${operand} `));
    const advice = family.length ? `use one of: ${family.join(', ')}` : 'see sandbox --help';
    throw new BoardError(`unexpected argument '${operand}'; ${advice}`);
  }
  const options = boardOptions(syntax.groups, parsed);
  return tool ? tool.run(parsed.values, parsed.operands, options) : runSession(parsed.values, options);
}

guardProcess();
main(process.argv.slice(2)).then(exit, exit);
