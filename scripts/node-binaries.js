// Installs conda-forge's builds of Node into .cache. Run as a program, it prints the path of the one that it is given.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const CACHE = path.join(path.dirname(import.meta.dirname), '.cache');
const VERSIONS = { 20: '20.20.2', 22: '22.22.3', 24: '24.16.0', 26: '26.10.0' };

function install(version, prefix) {
  const args = ['create', '--yes', '--quiet', '--override-channels', '--channel', 'conda-forge'];
  // Standard output is kept for the path.
  const { error, status } = spawnSync('micromamba', [...args, '--prefix', prefix, `nodejs=${version}`], {
    stdio: ['ignore', process.stderr, process.stderr],
  });
  if (status === 0) return;
  fs.rmSync(prefix, { recursive: true, force: true });
  const cause = error?.code === 'ENOENT' ? 'micromamba is not on the PATH' : 'micromamba failed';
  throw new Error(`Node ${version} could not be installed from conda-forge: ${cause}.`);
}

export function nodeBinary(major) {
  if (!Object.hasOwn(VERSIONS, major))
    throw new Error(`There is no Node ${major} here. Choose from ${Object.keys(VERSIONS).join(', ')}.`);
  const prefix = path.join(CACHE, `node-${VERSIONS[major]}`);
  const binary = path.join(prefix, process.platform === 'win32' ? 'node.exe' : 'bin/node');
  if (!fs.existsSync(binary)) install(VERSIONS[major], prefix);
  return binary;
}

if (process.argv[1] === import.meta.filename) console.log(nodeBinary(process.argv[2]));
