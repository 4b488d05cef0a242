// Bundles each entry point into one file, because every module costs start-up time.
import { execFileSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import { build } from 'esbuild';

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
const COMMAND_LINE = {
  vis: 'src/cli/bin.ts',
  commands: 'src/cli/main.ts',
  'outline-thread': 'src/check/outline-thread.ts',
};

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

// Importing a built-in module reads all its lazy exports: for node:fs, Node then loads its streams and promises.
const builtinsWithoutImport = {
  name: 'builtins-without-import',
  setup({ onResolve, onLoad }) {
    onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'builtin' }));
    onLoad({ filter: /./, namespace: 'builtin' }, ({ path }) => ({
      contents: [
        `const builtin = process.getBuiltinModule('${path}');`,
        'const member = (name) => builtin[name];',
        'export default builtin;',
        // The bundler drops those that are not used.
        ...Object.keys(process.getBuiltinModule(path)).map(
          (name) => `export const ${name} = /* @__PURE__ */ member('${name}');`,
        ),
      ].join('\n'),
    }));
  },
};

fs.rmSync('dist', { recursive: true, force: true });
await Promise.all([
  build({ ...shared, entryPoints: HOOKS, format: 'esm', plugins: [builtinsWithoutImport] }),
  build({ ...shared, entryPoints: ES_MODULES, format: 'esm' }),
  build({ ...asCommonJs, entryPoints: COMMONJS }),
  build({ ...asCommonJs, entryPoints: COMMAND_LINE, plugins: [builtinsWithoutImport] }),
]);
await import('./write-schema.js');
if (!process.argv.includes('--no-types')) {
  execFileSync(process.execPath, [createRequire(import.meta.url).resolve('typescript/bin/tsc')], {
    stdio: 'inherit',
  });
}
