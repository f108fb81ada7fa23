import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { writeBlob } from '../../../dts/blob.ts';
import { loadTree } from '../../../dts/load.ts';
import { attempt, BoardError, onHost } from '../../../lib/errors.ts';
import { valueFlag } from '../../board/options/flag.ts';
import { buildExpo } from '../../expo/build.ts';
import { readCommentedIds, readIds, withEnums } from '../../expo/ids.ts';
import { describeProblem } from '../../expo/problems.ts';
import { EXIT } from '../exit.ts';
import { defineTool, type Tool } from '../tool.ts';

const read = (path: string): Uint8Array => onHost(`cannot read ${path}`, () => readFileSync(path));
const readIfThere = (path: string): Uint8Array | undefined => (existsSync(path) ? read(path) : undefined);

function complain(line: string): void {
  process.stderr.write(`${line}\n`);
}

const expo = defineTool({
  name: 'expo',
  summary: 'Check a cedit layout, and compile it to a .dtb',
  flags: {
    'enum-fname': valueFlag('A C header with the IDs, in an enum or as #defines', 'e'),
    layout: valueFlag('The layout, as devicetree source', 'l'),
    outfile: valueFlag('The .dtb to write; without it the layout is only checked', 'o'),
  },
  examples: [['sandbox expo -e ids.h -l layout.dts -o expo.dtb', 'Build a menu for cedit load']],
  async run({ 'enum-fname': header, layout: file, outfile }) {
    if (file === undefined) throw new BoardError('name the layout with -l; see sandbox expo --help');
    if (outfile !== undefined && [header, file].some((input) => input && resolve(input) === resolve(outfile))) {
      throw new BoardError(`${outfile} is an input: choose another name for -o`);
    }
    const source = read(file);
    const [idFile, ids] = header === undefined ? [file, source] : [header, read(header)];
    const tree = attempt(() => {
      const inLayout = header === undefined || /\.dtsi?$/.test(header);
      const defines = inLayout ? readCommentedIds(ids, idFile) : readIds(ids, idFile, readIfThere);
      return loadTree(source, { file, defines, read: withEnums(readIfThere) });
    });
    if (tree instanceof BoardError) {
      complain(tree.message.replace(/'(\w+)' is not defined$/, 'unknown ID $1'));
      return EXIT.failure;
    }
    const { problems } = buildExpo(tree.root);
    for (const problem of problems) {
      complain(`${problem.severity === 'advice' ? 'warning: ' : ''}${describeProblem(problem, file, tree.locate)}`);
    }
    if (problems.some(({ severity }) => severity !== 'advice')) return EXIT.failure;
    if (outfile !== undefined) onHost(`cannot write ${outfile}`, () => writeFileSync(outfile, writeBlob(tree)));
    return EXIT.success;
  },
});

export const expoTools: readonly Tool[] = [expo];
