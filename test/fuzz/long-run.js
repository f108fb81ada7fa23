// npm run fuzz -- [--seconds N] [--first ROUND] [TARGET...]
// Node 20 runs no TypeScript, so the fuzzer is bundled first. It must lie two folders deep, as the tests' helpers do.
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

const bundle = new URL(`../../node_modules/.cache/fuzz.mjs`, import.meta.url);
await build({
  entryPoints: [fileURLToPath(new URL('watchdog.ts', import.meta.url))],
  outfile: fileURLToPath(bundle),
  bundle: true,
  packages: 'external',
  platform: 'node',
  format: 'esm',
  loader: { '.dts': 'text', '.dtsi': 'text' },
});
await import(bundle);
