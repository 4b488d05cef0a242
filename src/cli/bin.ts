#!/usr/bin/env node
import Module from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileCacheFile, runBundle } from '../support/bundles.js';

const args = process.argv.slice(2);
// Each command runs other functions, and a request for help hardly any.
const doesWork = /^[a-z]{1,10}$/.test(args[0] ?? '') && !args.some((arg) => /^(?:help|--help|-h)$/.test(arg));
// From 22.8. Node's variables move it or switch it off.
if (doesWork) Module.enableCompileCache?.();
const commands = runBundle<typeof import('./main.js')>(
  fileURLToPath(new URL('commands.cjs', import.meta.url)),
  doesWork ? compileCacheFile(args[0]!) : undefined,
);

void commands.exports.main(args).then((code) => {
  process.exitCode = code;
  if (code !== 2) commands.keepCompiled();
});
