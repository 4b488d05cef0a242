import { execFile, execFileSync } from 'node:child_process';
import path from 'node:path';
import { PROJECT } from './workspace.js';

/** The Node under test. */
export const NODE = process.env.VIS_TEST_NODE || process.execPath;
const ABOUT_NODE =
  "JSON.stringify([parseInt(process.versions.node), !!require('node:module').registerHooks])";
const [major, hasInThreadHooks] = JSON.parse(execFileSync(NODE, ['-p', ABOUT_NODE], { encoding: 'utf8' }));
export const NODE_MAJOR = major;
/** A reason to skip a test, or false. */
export const NO_IN_THREAD_HOOKS = !hasInThreadHooks && 'this Node has no hooks in the thread';
export const BIN = path.join(PROJECT, 'dist/vis.cjs');

const INHERITED = /^(?:NODE_TEST_|NODE_OPTIONS|VIS_|FORCE_COLOR|GITHUB_|npm_(?!config_))/;

/** The environment of a user's shell: without what the test runner and CI put there. */
export function cleanEnv(extra = {}) {
  const own = Object.entries(process.env).filter(([name]) => !INHERITED.test(name));
  return { ...Object.fromEntries(own), NO_COLOR: '1', ...extra };
}

export function run(command, args, cwd, env = {}) {
  const options = { cwd, env: cleanEnv(env), timeout: 600_000, maxBuffer: 1 << 28 };
  return new Promise((resolve) => {
    execFile(command, args, options, (error, stdout, stderr) => {
      resolve({ status: error ? (error.code ?? error.signal) : 0, stdout, stderr, output: stdout + stderr });
    });
  });
}

export const node = (cwd, args, env) => run(NODE, args, cwd, env);
export const guarded = (cwd, args, env) => node(cwd, ['--import', 'vis/register', ...args], env);
export const vis = (cwd, args, env) => node(cwd, [BIN, ...args], env);

/** `vis check --format json`, parsed. */
export async function checkJson(cwd, args = []) {
  const { status, stdout, stderr } = await vis(cwd, ['check', '--format', 'json', ...args]);
  if (status === 2) throw new Error(stderr);
  return { status, ...JSON.parse(stdout) };
}
