// A project's own tests, with vis on and off.
import assert from 'node:assert/strict';
import path from 'node:path';
import { compare, nodeOf, printRow, times } from './measure.js';

const PASSED = /^\s*Tests:?\s.*?(\d+) passed/m;

/** `on` and `off` are Node's arguments for the two runs. Both must pass as many tests. */
export function benchRunner({ rounds, repo, on, off }) {
  if (!repo || !on || !off) throw new Error('The benchmark "runner" needs --repo, --on and --off.');
  let passed;
  const verify = ({ stdout, stderr }) => {
    const count = PASSED.exec(stdout + stderr)?.[1];
    assert.ok(count, `No test passed:\n${(stdout + stderr).slice(-2000)}`);
    assert.equal(count, (passed ??= count));
  };
  const side = (args) => ({
    node: nodeOf(24),
    cwd: repo,
    args: args.split(' '),
    env: { CI: '1' },
    verify,
  });
  const [own, other] = compare([side(on), side(off)], rounds);
  printRow(`${path.basename(repo)}, ${passed} tests`, 'the same without vis', other.ratio, times(own, other));
}
