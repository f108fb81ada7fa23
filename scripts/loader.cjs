#!/usr/bin/env node
// The `sandbox` executable. It runs the bundled command with the bytecode that the build saved, which halves start-up.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');
const { pathToFileURL } = require('node:url');
const { Script } = require('node:vm');

// The second bundle keeps its names, for stack traces.
const stem = `${__dirname}/${process.env.SANDBOX_DEBUG ? 'debug' : 'command'}`;
const [filename, cache] = [`${stem}.cjs`, `${stem}.cache`];
const USED_AT_EVERY_START = ['node:fs', 'node:path'];

/** Node's own modules take milliseconds each, so they load when they are first used. */
function requireLazily(name) {
  // yargs-parser asks for a `require` as it loads. This file's own does as well, and spares loading the ES module loader.
  if (name === 'node:module') return { createRequire: () => require };
  if (!name.startsWith('node:') || USED_AT_EVERY_START.includes(name)) return require(name);
  return new Proxy({}, { get: (_, key) => require(name)[key] });
}

// V8 ignores the bytecode of another version, and compiles the source instead.
const script = new Script(readFileSync(filename, 'latin1'), {
  filename,
  cachedData: existsSync(cache) ? readFileSync(cache) : undefined,
});
if (process.env.SANDBOX_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
script.runInThisContext()(requireLazily, pathToFileURL(filename).href);
