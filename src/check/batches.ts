// How two threads share the files. Each takes the next batch that nobody has, so neither waits for the other.
import type { MessagePort } from 'node:worker_threads';
import type { Outline } from './outline.js';

export interface Job {
  files: readonly string[];
  /** How many batches have been taken, and how many the helper has sent. */
  counters: Int32Array;
  port: MessagePort;
}

export type Batch = [index: number, outlines: (Outline | null)[]];
export type OutlineAt = (path: string) => Outline | null;

const TAKEN = 0;
export const SENT = 1;
const BATCH_SIZE = 32;

export function batchCount(files: readonly string[]): number {
  return Math.ceil(files.length / BATCH_SIZE);
}

export function filesOf(files: readonly string[], index: number): string[] {
  return files.slice(index * BATCH_SIZE, (index + 1) * BATCH_SIZE);
}

export function outlineBatch(outline: OutlineAt, files: readonly string[], index: number): Batch {
  return [index, filesOf(files, index).map(outline)];
}

export function takeBatch(outline: OutlineAt, { files, counters }: Job): Batch | undefined {
  const index = Atomics.add(counters, TAKEN, 1);
  return index < batchCount(files) ? outlineBatch(outline, files, index) : undefined;
}
