import { existsSync, readFileSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { decodeUtf8, encodeUtf8 } from '../../../lib/bytes.ts';
import { BoardError, onHost } from '../../../lib/errors.ts';
import type { LintedFile } from '../../tools/lint/index.ts';
import { EXIT } from '../exit.ts';
import { defineTool } from '../tool.ts';

export const lintTool = defineTool({
  name: 'lint',
  summary: 'Find the traps in boot scripts without running them',
  operands: '<script>...',
  flags: {},
  takesBoard: true,
  examples: [
    ['sandbox lint boot.cmd uEnv.txt', 'Check a script, and a file that it imports'],
    ['sandbox lint --stub fileenv boot.scr', 'Check a script image that uses a vendor command'],
    ['sandbox lint --default-env u-boot-initial-env', "Check the scripts in a build's environment"],
  ],
  async run(_, paths, options) {
    if (paths.length === 0 && options.defaultEnv === undefined) {
      throw new BoardError('name the scripts to check, or give --default-env');
    }
    const files = paths.map(open);
    const { lintEnvironment, lintFile, startBoard } = await import('../../tools/lint/index.ts');
    const firmware = await startBoard(options, process.cwd());
    const findings = files.length ? files.flatMap((file) => lintFile(firmware, file)) : lintEnvironment(firmware);
    const report = findings.map(
      ({ origin, line, message, rule, fix }) => `${origin}:${line}: warning: ${message} [${rule}]\n  fix: ${fix}\n`,
    );
    await new Promise((resolve) => process.stdout.write(report.join(''), 'latin1', resolve));
    return findings.length > 0 ? EXIT.failure : EXIT.success;
  },
});

function open(path: string): LintedFile {
  const read = (file: string): Buffer => onHost(`cannot read ${file}`, () => readFileSync(file));
  return {
    name: encodeUtf8(path),
    bytes: read(path),
    beside(name) {
      const file = join(dirname(path), decodeUtf8(name));
      return existsSync(file) && statSync(file).isFile() ? read(file) : undefined;
    },
  };
}
