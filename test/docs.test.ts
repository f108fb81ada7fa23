// Runs the `console` blocks of every page on the real command. For one page: vitest run test/docs.test.ts -t fdt.md
//
// The blocks of a page run in order, in one folder that starts empty but for examples/, if the page names it.
// `$ sandbox FLAGS` with `=> ` lines after it starts a board; what it prints before its first prompt is not compared.
// That board takes the `=> ` lines of later blocks too, until the page starts another. Before any, it is the default.
import { cpSync, existsSync, readdirSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { assert } from 'vitest';
import { TOOLS } from '../src/cli/tools/index.ts';
import { parseTranscript } from '../src/tools/transcripts/format.ts';
import { playExchanges } from '../src/tools/transcripts/play.ts';
import { formatDiff } from '../src/tools/transcripts/report.ts';
import { ROOT } from './support/command.ts';
import { PipedBoard } from './support/piped-board.ts';
import { scratchFolder, TOOL_ENV, testWith } from './support/tools.ts';

/** A page that names one of these in a host command is skipped where it is missing. */
const OUTSIDE_TOOLS = `dtc fdtget fdtoverlay mkimage dumpimage mkenvimage fw_printenv fw_setenv mkfs.vfat mkfs.fat
  fsck.vfat mcopy mmd mdir mtype mke2fs mkfs.ext4 e2fsck debugfs mksquashfs sgdisk sfdisk lz4 lzop zstd bzip2 xz xxd
  flashrom openssl ubinize mkfs.ubifs tcpdump tshark`.split(/\s+/);

const ENV = { ...TOOL_ENV, PATH: ROOT + delimiter + TOOL_ENV.PATH };

/** The exchanges of each `console` block, with the page's line numbers. */
function blocksOf(text) {
  return [...text.matchAll(/^( *)```console\n(.*?)^\1```$/gms)].map(({ 1: indent, 2: body, index }) => {
    const padding = '\n'.repeat(text.slice(0, index).split('\n').length);
    const lines = body.split('\n').map((line) => line.slice(indent.length));
    assert.match(lines[0], /^(\$|=>|@) /, `the console block at line ${padding.length} must start with a command`);
    return parseTranscript(padding + lines.join('\n'), '')[0].exchanges;
  });
}

function startsBoard(exchange, next) {
  const [command, word] = exchange.text.split(' ');
  if (exchange.marker !== '$' || command !== 'sandbox' || next?.marker !== '=>') return false;
  const isTool = TOOLS.some(({ name }) => name.split(' ')[0] === word);
  const exits = / (-c|-b|-h|--command|--script|--boot|--help|--version)\b/.test(exchange.text);
  return !isTool && (!exits || / (-i|--interactive)\b/.test(exchange.text));
}

/** The page's exchanges, cut at each start of a board. */
function sessionsOf(blocks) {
  const sessions = [{ commandLine: 'sandbox', exchanges: [] }];
  for (const exchanges of blocks) {
    for (const [index, written] of exchanges.entries()) {
      const exchange =
        written.marker === '$' ? { ...written, text: written.text.replaceAll('./sandbox', 'sandbox') } : written;
      if (startsBoard(exchange, exchanges[index + 1])) sessions.push({ commandLine: exchange.text, exchanges: [] });
      else sessions.at(-1).exchanges.push(exchange);
    }
  }
  return sessions;
}

/** Pages need not show that `reset` and `poweroff` end the command. */
function withoutExitNote(board, exchanges) {
  const typed = exchanges.filter(({ marker }) => marker.endsWith('>'));
  return {
    switchOff: () => board.switchOff(),
    async type(line) {
      const { expected } = typed.shift();
      const { output, state } = await board.type(line, typed[0]?.marker === '>');
      return { output: expected.includes('[board exited]') ? output : output.replace(/\[board exited]\n$/, ''), state };
    },
  };
}

const pages = ['README.md', 'CONTRIBUTING.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)];

for (const page of pages.filter((name) => name.endsWith('.md') && existsSync(join(ROOT, name)))) {
  const text = readFileSync(join(ROOT, page), 'utf8');
  if (!text.includes('```console')) continue;
  const words = new Set(text.match(/^ *\$ .*/gm)?.flatMap((line) => line.split(/[^\w.]+/)));

  testWith(...OUTSIDE_TOOLS.filter((tool) => words.has(tool)))(page, async () => {
    const cwd = scratchFolder();
    if (words.has('examples')) cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
    const mismatches = [];
    for (const { commandLine, exchanges } of sessionsOf(blocksOf(text))) {
      const board = new PipedBoard(commandLine, { cwd, env: ENV });
      mismatches.push(...(await playExchanges(exchanges, withoutExitNote(board, exchanges), cwd, ENV)));
      await board.close();
    }
    assert(mismatches.length === 0, `\n${formatDiff(page, mismatches)}`);
  });
}
