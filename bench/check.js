// `vis check` beside its peers, and against itself at ten times the size.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { generatedWorkspace } from './generate.js';
import { compare, medianPeakMemory, nodeOf, printRow, runOnce, times } from './measure.js';
import { peersFor } from './peers.js';
import { PROJECT, prepared } from './scratch.js';

const SUMMARY = / in (\d+) files/;

function visCheck(cwd) {
  const verify = ({ stdout, stderr }) => assert.match(stdout, SUMMARY, stderr);
  return { node: nodeOf(24), cwd, args: [path.join(PROJECT, 'dist/vis.cjs'), 'check'], verify };
}

const filesIn = (side) => SUMMARY.exec(runOnce(side).stdout)[1];

export function benchCheck({ rounds, repo }) {
  // The peers need settings files, so they get a copy.
  const root = repo
    ? prepared(`copy-of-${path.basename(repo)}`, (copy) =>
        fs.cpSync(repo, copy, { recursive: true, verbatimSymlinks: true }),
      )
    : generatedWorkspace(20, { deepImports: true });
  const own = visCheck(root);
  const work = `Check ${repo ? path.basename(repo) : 'generated'}, ${filesIn(own)} files`;
  const memory = `${medianPeakMemory(own).toFixed(0)} MB`;
  for (const peer of peersFor(root, own.node)) {
    const [vis, other] = compare([own, peer], peer.name === 'rev-dep' ? rounds : Math.min(rounds, 5));
    printRow(work, peer.name, other.ratio, `${times(vis, other)}, ${memory}`);
  }
}

export function benchScale() {
  const sides = [2000, 200].map((packages) => visCheck(generatedWorkspace(packages, { deepImports: true })));
  const [large, small] = compare(sides, 3);
  const [largeMemory, smallMemory] = sides.map(medianPeakMemory);
  const [work, against] = [`Check generated, ${filesIn(sides[0])} files`, `${filesIn(sides[1])} files`];
  printRow(work, `${against}, time`, small.ratio, times(large, small));
  printRow(
    work,
    `${against}, memory`,
    largeMemory / smallMemory,
    `${largeMemory.toFixed(0)} MB against ${smallMemory.toFixed(0)} MB`,
  );
}
