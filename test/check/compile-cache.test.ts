import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { describe, test } from 'node:test';
import { compiledCode, runBundle } from '../../src/support/bundles.js';
import { NODE_MAJOR, vis } from '../support/run.js';
import { emptyFolder, lay, shop, write } from '../support/workspace.js';

describe('the compiled code of a bundle', () => {
  function cached(text) {
    const folder = emptyFolder();
    const [bundle, cache] = ['bundle.cjs', 'cache'].map((name) => path.join(folder, name));
    write(folder, { 'bundle.cjs': text });
    runBundle(bundle, cache).keepCompiled();
    return { bundle, cache };
  }

  test('is stored once, and then taken', () => {
    const { bundle, cache } = cached('module.exports = 1;');
    const { ino } = fs.statSync(cache);
    const again = runBundle(bundle, cache);
    again.keepCompiled();
    assert.deepEqual([again.exports, fs.statSync(cache).ino], [1, ino]);
  });

  test('is not taken for another text of the same length', () => {
    const { bundle, cache } = cached('module.exports = 2;');
    fs.writeFileSync(bundle, 'module.exports = 3;');
    assert.equal(runBundle(bundle, cache).exports, 3);
  });

  test(
    'is not taken from another user',
    { skip: process.getuid?.() !== 0 && 'only root can give a file away' },
    () => {
      const { bundle, cache } = cached('module.exports = 4;');
      assert.ok(compiledCode(cache, fs.readFileSync(bundle)));
      fs.chownSync(cache, 1, 1);
      assert.equal(compiledCode(cache, fs.readFileSync(bundle)), undefined);
    },
  );

  test('may have nowhere to go', () => {
    const { bundle, cache } = cached('module.exports = 5;');
    const homeless = runBundle(bundle, path.join(cache, 'below-a-file'));
    homeless.keepCompiled();
    assert.equal(homeless.exports, 5);
  });
});

test('a check says the same without, with and after a damaged cache', { skip: NODE_MAJOR < 22 }, async () => {
  const root = lay(shop({ files: { 'packages/app/main.js': "import '@shop/lib/src/hidden.js';" } }));
  const env = { NODE_COMPILE_CACHE: emptyFolder() };
  const first = await vis(root, ['check'], env);
  assert.equal(first.status, 1);
  assert.deepEqual(await vis(root, ['check'], env), first);

  const name = fs
    .readdirSync(env.NODE_COMPILE_CACHE, { recursive: true })
    .find((each) => each.endsWith('vis-check'));
  const file = path.join(env.NODE_COMPILE_CACHE, name);
  const { size } = fs.statSync(file);
  fs.truncateSync(file, size - 1000);
  assert.deepEqual(await vis(root, ['check'], env), first);
  assert.ok(fs.statSync(file).size > size - 1000, 'the cache was not written again');
});
