// Starts the helper thread, from compiled code if the main thread names a file for that.
import { fileURLToPath } from 'node:url';
import { parentPort, workerData } from 'node:worker_threads';
import { runBundle } from '../support/bundles.js';
import type { Job } from './batches.js';

const helper = runBundle<typeof import('./outline-helper.js')>(
  fileURLToPath(new URL('outline-helper.cjs', import.meta.url)),
  workerData as string | undefined,
);

parentPort?.once('message', (job: Job) => helper.exports.help(job, helper.keepCompiled));
