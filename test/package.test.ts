// Installs the package as a user would. npm stays offline: `npm ci` has left every dependency in its cache.
import { cpSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { ROOT } from './support/command.ts';
import { sh } from './support/tools.ts';

const NPM_INSTALL = 'npm_config_offline=true npm install --no-audit --no-fund';
const BIN = join(ROOT, 'node_modules/.bin');

let folder: string;

/** A repository of the working tree, so that what is not yet committed is tested too. */
beforeAll(() => {
  folder = mkdtempSync(join(tmpdir(), 'sandboard-'));
  sh(
    folder,
    `git init -q repository; cd repository
    git --work-tree='${ROOT}' add -A
    git -c user.name=test -c user.email=test@example.com commit -qm test; git reset -q --hard`,
  );
});

afterAll(() => rmSync(folder, { recursive: true }));

function installIn(name, source) {
  const project = join(folder, name);
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "type": "module" }');
  // Offline, npm can only pick the versions that it has fetched before. It drops those that the package does not ask for.
  cpSync(join(ROOT, 'package-lock.json'), join(project, 'package-lock.json'));
  sh(project, `${NPM_INSTALL} ${source}`);
  return project;
}

function expectTheFirstFlow(project) {
  const sandbox = 'node_modules/.bin/sandbox --spi_sf 0:0:M25P16:spi.bin';
  const output = sh(project, sandbox, 'sf probe\nsspi 0:0 32 9f\nsetenv colour green; saveenv\nreset\n');
  expect(output).toContain('SF: Detected M25P16 with page size 256 Bytes, erase size 64 KiB, total 2 MiB\n');
  expect(output).toContain('\nFF202015\n');
  expect(sh(project, `${sandbox} -q -c 'printenv colour'`)).toBe('colour=green\n');
}

test('the Node versions are those of yargs, the strictest dependency', () => {
  const enginesOf = (folder) => JSON.parse(readFileSync(join(ROOT, folder, 'package.json'), 'utf8')).engines.node;
  expect(enginesOf('.')).toBe(enginesOf('node_modules/yargs'));
});

test('from a git URL, the command runs and the types are there', () => {
  const project = installIn('from-git', `git+file://${folder}/repository`);
  expectTheFirstFlow(project);
  expect(readFileSync(join(project, 'node_modules/sandboard/dist/index.d.ts'), 'utf8')).toContain('createBoard');
});

describe('from a tarball', () => {
  let project: string;

  beforeAll(() => {
    symlinkSync(join(ROOT, 'node_modules'), join(folder, 'repository/node_modules'));
    sh(join(folder, 'repository'), 'npm pack --offline --silent --pack-destination ..');
    project = installIn('from-tarball', '../sandboard-*.tgz');
    symlinkSync(join(ROOT, 'node_modules/vitest'), join(project, 'node_modules/vitest'));
    cpSync(join(project, 'node_modules/sandboard/examples'), join(project, 'examples'), { recursive: true });
  });

  test('the command runs', () => expectTheFirstFlow(project));

  test("the types hold under a strict compiler, without Node's own", () => {
    const program = `import { type Board, createBoard, sweepPowerCuts } from 'sandboard';
      const board: Board = await createBoard({ spiFlash: [{ chip: 'M25P16' }] });
      board.on('spi', ({ mosi }) => mosi.byteLength);
      export const { cuts }: { cuts: number } = await sweepPowerCuts(board, { run: 'saveenv', checkBoot: true });
      // @ts-expect-error
      export const value: string = board.env.get('a');`;
    writeFileSync(join(project, 'program.ts'), program);
    const flags = '--noEmit --strict --exactOptionalPropertyTypes --module nodenext --target es2022 --lib es2022';
    expect(sh(project, `${BIN}/tsc ${flags} program.ts`)).toBe('');
  });

  test('the examples pass', () => {
    const { testResults } = JSON.parse(sh(project, `${BIN}/vitest run --no-isolate --reporter json`));
    const expected = sh(ROOT, "find examples -name '*.test.ts'").trim().split('\n');
    expect(testResults.map(({ status }) => status)).toEqual(expected.map(() => 'passed'));
  });
});
