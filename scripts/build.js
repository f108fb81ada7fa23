// Bundles the command and the library into dist/. With --types it also writes the library's declarations.
import { chmodSync, mkdirSync, mkdtempSync, readdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';
import { publicTypes } from './bundle-types.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
mkdirSync('dist', { recursive: true });
const staging = mkdtempSync('dist/.build-');

try {
  await build({
    entryPoints: { sandbox: 'src/cli/main.ts', index: 'src/index.ts', worker: 'src/testing/worker.ts' },
    absWorkingDir: process.cwd(),
    outdir: staging,
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20.19',
    // blessed finds its widgets and terminal descriptions at run time.
    external: ['blessed'],
    loader: { '.dts': 'text', '.dtsi': 'text' },
    banner: { js: '#!/usr/bin/env node' },
    logLevel: 'warning',
  });
  chmodSync(join(staging, 'sandbox.js'), 0o755);
  // Each file is replaced whole and the command last, so a board that starts meanwhile finds a working build.
  const built = readdirSync(staging).sort((a, b) => (a === 'sandbox.js') - (b === 'sandbox.js'));
  for (const name of built) renameSync(join(staging, name), join('dist', name));
  for (const name of readdirSync('dist')) if (name.endsWith('.js') && !built.includes(name)) rmSync(join('dist', name));
} catch {
  process.exitCode = 1;
} finally {
  rmSync(staging, { recursive: true });
}

if (process.argv.includes('--types') && !process.exitCode) writeFileSync('dist/index.d.ts', publicTypes());
