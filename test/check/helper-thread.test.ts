// The main thread does whatever its helper fails to, so no check would show that the helper is broken.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import fs from 'node:fs';
import path from 'node:path';
import { test } from 'node:test';
import { MessageChannel, Worker, receiveMessageOnPort } from 'node:worker_threads';
import { PROJECT, emptyFolder, write } from '../support/workspace.js';

async function outlinesFromHelper(files, cacheFile) {
  const { port1, port2 } = new MessageChannel();
  const helper = new Worker(path.join(PROJECT, 'dist/outline-thread.cjs'), {
    execArgv: [],
    workerData: cacheFile,
  });
  helper.postMessage({ files, counters: new Int32Array(new SharedArrayBuffer(8)), port: port2 }, [port2]);
  await once(helper, 'exit');
  const outlines = [];
  for (let sent; (sent = receiveMessageOnPort(port1));) outlines.push(...JSON.parse(sent.message)[1]);
  return outlines;
}

test('the helper outlines every file, and does the same from its compiled code', async () => {
  const root = emptyFolder();
  const numbers = [...Array(100).keys()];
  write(root, Object.fromEntries(numbers.map((n) => [`${n}.js`, `import './a${n}.js';\nimport('b');`])));
  const files = numbers.map((n) => path.join(root, `${n}.js`));
  const expected = numbers.map((n) => [`./a${n}.js`, 0, 0, 'b', 0, 2]);
  const cacheFile = path.join(root, 'compiled');

  assert.deepEqual(await outlinesFromHelper(files, cacheFile), expected);
  const { ino } = fs.statSync(cacheFile);
  assert.deepEqual(await outlinesFromHelper(files, cacheFile), expected);
  assert.equal(fs.statSync(cacheFile).ino, ino);
});
