// Bundles the command and the library into dist/. With --types it also writes the library's declarations.
import { execFileSync } from 'node:child_process';
import { copyFileSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const EXECUTABLE = 'sandbox.cjs';
/** What this runs is saved as bytecode. */
const TYPICAL_RUN = ['-c', 'setenv a 1; if test $a = 1; then setexpr a $a + 1; fi; sf probe; saveenv; env load', '-i'];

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
  const env = { ...process.env, SANDBOX_SAVE_BYTECODE: '1', SANDBOX_DEBUG: '' };
  execFileSync(process.execPath, [join(outdir, EXECUTABLE), ...TYPICAL_RUN], { env, input: 'echo typed\n' });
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
