// Bundles the command and the library into dist/. With --types it also writes the library's declarations.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const EXECUTABLE = 'sandbox.cjs';
/** The code that these run is saved as bytecode: a script on the shipped board, and a start from a user's files. */
const TYPICAL_RUNS = [
  ['-c', 'setenv a 1; if test $a = 1; then setexpr a $a + 1; fi; sf probe; saveenv; env load', '-i'],
  ['-d', 'board.dtb', '--spi_sf', '0:0:M25P16:spi.bin', '-c', 'saveenv'],
];
/** Saves the shipped board's own tree, for the second run. */
const SAVE_TREE =
  'fdt addr $fdtcontroladdr; fdt header get size totalsize; save hostfs - $fdtcontroladdr board.dtb $size';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const COMMON = {
  absWorkingDir: process.cwd(),
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  // blessed finds its widgets and terminal descriptions at run time.
  external: ['blessed'],
  loader: { '.dts': 'text', '.dtsi': 'text' },
  logLevel: 'warning',
};

function buildLibrary(outdir) {
  const entryPoints = { index: 'src/index.ts', worker: 'src/tools/power-cuts/worker.ts' };
  return build({ ...COMMON, entryPoints, outdir, splitting: true, format: 'esm' });
}

/** The command is one function, for scripts/loader.cjs to call. It is all ASCII, which V8 keeps in half the memory. */
async function bundleCommand(file, minifyIdentifiers) {
  const { outputFiles } = await build({
    ...COMMON,
    entryPoints: ['src/cli/main.ts'],
    write: false,
    format: 'cjs',
    minifyIdentifiers,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 500,
    define: { 'import.meta.url': 'bundleUrl' },
    banner: { js: '(function (require, bundleUrl) { "use strict";' },
    footer: { js: '})' },
  });
  // esbuild leaves regular expressions as they are.
  const escaped = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(file, outputFiles[0].text.replace(/[^\0-\x7f]/g, escaped));
}

async function buildCommand(outdir) {
  await Promise.all([
    bundleCommand(join(outdir, 'command.cjs'), true),
    bundleCommand(join(outdir, 'debug.cjs'), false),
  ]);
  copyFileSync('scripts/loader.cjs', join(outdir, EXECUTABLE));
  saveBytecode(resolve(outdir, EXECUTABLE));
}

/** Each run starts from the bytecode of the one before, and adds to it. */
function saveBytecode(executable) {
  const cwd = mkdtempSync(join(tmpdir(), 'sandboard-'));
  const run = (args, saves) => {
    const env = { ...process.env, SANDBOX_SAVE_BYTECODE: saves ? '1' : '', SANDBOX_DEBUG: '' };
    execFileSync(process.execPath, [executable, ...args], { cwd, env, input: 'echo typed\n', stdio: 'pipe' });
  };
  try {
    run(['-c', SAVE_TREE], false);
    for (const args of TYPICAL_RUNS) run(args, true);
  } finally {
    rmSync(cwd, { recursive: true });
  }
}

/** Each file is replaced whole and the executable last, so a board that starts meanwhile finds a working build. */
function install(staging) {
  const built = readdirSync(staging).sort((a, b) => (a === EXECUTABLE) - (b === EXECUTABLE));
  for (const name of built) renameSync(join(staging, name), join('dist', name));
  for (const name of readdirSync('dist')) if (name.endsWith('.js') && !built.includes(name)) rmSync(join('dist', name));
}

mkdirSync('dist', { recursive: true });
const staging = mkdtempSync('dist/.build-');
try {
  await Promise.all([buildLibrary(staging), buildCommand(staging)]);
  install(staging);
  if (process.argv.includes('--types')) {
    const { publicTypes } = await import('./bundle-types.js');
    writeFileSync('dist/index.d.ts', publicTypes());
  }
} catch (error) {
  // esbuild has printed its own errors.
  if (!error.errors) console.error(error.message);
  process.exitCode = 1;
} finally {
  rmSync(staging, { recursive: true });
}
