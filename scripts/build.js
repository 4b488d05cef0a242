// Bundles each entry point into one file, because every module costs start-up time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';
import { builtinsWithoutImport, inlining, licensesOf } from './build-plugins.js';

const HOOKS = {
  register: 'loader/register.ts',
  'hook-thread': 'loader/hook-thread.ts',
};
const ES_MODULES = {
  index: 'src/index.ts',
  vite: 'src/integrations/vite/index.ts',
  eslint: 'src/integrations/eslint/index.ts',
};
const COMMONJS = {
  'vitest-worker': 'loader/vitest-worker.ts',
  engine: 'loader/engine.ts',
  jest: 'src/integrations/jest/index.ts',
};
const LAUNCHERS = {
  vis: 'src/cli/bin.ts',
  'outline-thread': 'src/check/outline-thread.ts',
};
/** What nearly every check needs. Inside the bundle they need no resolving, and share its compiled code. */
const INLINED = ['es-module-lexer', 'ignore', 'resolve.exports'];

const shared = {
  bundle: true,
  platform: 'node',
  target: 'node20.19',
  packages: 'external',
  outdir: 'dist',
  logLevel: 'warning',
};
const asCommonJs = {
  ...shared,
  format: 'cjs',
  outExtension: { '.js': '.cjs' },
  define: { 'import.meta.url': 'ownUrl' },
  banner: { js: `'use strict';\nconst ownUrl = require('node:url').pathToFileURL(__filename).href;` },
};

/** For what a launcher runs. Names and short lines are kept, for stack traces. */
function buildCompact(entryPoints, libraries) {
  const plugins = [builtinsWithoutImport, inlining(libraries)];
  return build({
    ...asCommonJs,
    entryPoints,
    plugins,
    minifyWhitespace: true,
    minifySyntax: true,
    lineLimit: 120,
  });
}

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...shared, entryPoints: HOOKS, format: 'esm', plugins: [builtinsWithoutImport] }),
  build({ ...shared, entryPoints: ES_MODULES, format: 'esm' }),
  build({ ...asCommonJs, entryPoints: COMMONJS }),
  build({ ...asCommonJs, entryPoints: LAUNCHERS, plugins: [builtinsWithoutImport] }),
  buildCompact({ commands: 'src/cli/main.ts' }, INLINED),
  buildCompact({ 'outline-helper': 'src/check/outline-helper.ts' }, ['es-module-lexer']),
]);
fs.writeFileSync('dist/licenses.txt', licensesOf(INLINED));
await import('./write-schema.js');
if (!process.argv.includes('--no-types')) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
    stdio: 'inherit',
  });
}
