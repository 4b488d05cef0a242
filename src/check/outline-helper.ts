// The helper thread's part of outlining.
import { Disk } from '../workspace/disk.js';
import { SENT, takeBatch, type Job, type OutlineAt } from './batches.js';
import { outlineAt } from './outline.js';

/** Loading the parser takes as long as parsing about this many files, so the helper leaves them to the main thread. */
const FILES_WORTH_A_PARSER = 30;

/** `onceWarm` is called while the main thread still lacks a batch, and so will not end this one. */
export function help(job: Job, onceWarm: () => void): void {
  const disk = new Disk();
  let needParser = 0;
  const mayParse = (): boolean => ++needParser > FILES_WORTH_A_PARSER;
  const outline: OutlineAt = (path) => outlineAt(disk, path, mayParse);
  for (let batch; (batch = takeBatch(outline, job));) {
    if (job.counters[SENT] === 1) onceWarm();
    job.port.postMessage(JSON.stringify(batch));
    Atomics.add(job.counters, SENT, 1);
    Atomics.notify(job.counters, SENT);
  }
}
