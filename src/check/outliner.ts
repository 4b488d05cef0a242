// Outlines files on this thread and a helper.
import { fileURLToPath } from 'node:url';
import { compileCacheFile } from '../support/bundles.js';
import type { Disk } from '../workspace/disk.js';
import {
  SENT,
  batchCount,
  filesOf,
  outlineBatch,
  takeBatch,
  type Batch,
  type Job,
  type OutlineAt,
} from './batches.js';
import { outlineAt, type Outline } from './outline.js';

/** Each batch has some of the files, and their outlines in the same order. */
export type Outlines = Iterable<[files: readonly string[], outlines: readonly (Outline | null)[]]>;

const PATIENCE_MS = 200;

export class Outliner {
  readonly #threads = process.getBuiltinModule('node:worker_threads');
  readonly #helper = new this.#threads.Worker(fileURLToPath(new URL('outline-thread.cjs', import.meta.url)), {
    // Without the flags of this process, which may preload a compiler or vis itself.
    execArgv: [],
    env: {},
    workerData: compileCacheFile('outline-helper'),
    // Otherwise they are piped to this thread's, whose streams take milliseconds to set up.
    stdout: true,
    stderr: true,
    trackUnmanagedFds: false,
    // It keeps nothing, and reusing a little memory is faster than touching much. The parser needs a full stack.
    resourceLimits: { maxYoungGenerationSizeMb: 3, stackSizeMb: 8 },
  });
  readonly #channel = new this.#threads.MessageChannel();

  /** Undefined with one core, or where threads are not permitted. */
  static start(): Outliner | undefined {
    if (process.permission?.has('worker') === false) return undefined;
    return process.getBuiltinModule('node:os').availableParallelism() > 1 ? new Outliner() : undefined;
  }

  private constructor() {
    // Whatever the helper fails to do, this thread does.
    this.#helper.on('error', () => undefined).unref();
  }

  /** Sets the helper to work at once. The batches come in no fixed order. Call it once. */
  outline(disk: Disk, files: readonly string[]): Outlines {
    const { port1, port2 } = this.#channel;
    const counters = new Int32Array(new SharedArrayBuffer(8));
    this.#helper.postMessage({ files, counters, port: port2 } satisfies Job, [port2]);
    return this.#collect(disk, { files, counters, port: port1 });
  }

  /** A caller of the API may live long, and must not be left with a thread. */
  stop(): void {
    this.#channel.port1.close();
    void this.#helper.terminate();
  }

  *#collect(disk: Disk, job: Job): Outlines {
    const { files, counters, port } = job;
    const missing = new Set(Array(batchCount(files)).keys());
    const outline: OutlineAt = (path) => outlineAt(disk, path);
    let received = 0;
    const receive = (): Batch | undefined => {
      const sent = this.#threads.receiveMessageOnPort(port);
      if (sent) received++;
      return sent && (JSON.parse(sent.message as string) as Batch);
    };
    const awaitLast = (): Batch => {
      Atomics.wait(counters, SENT, received, PATIENCE_MS);
      return receive() ?? outlineBatch(outline, files, missing.values().next().value!);
    };
    while (missing.size > 0) {
      const [index, outlines] = receive() ?? takeBatch(outline, job) ?? awaitLast();
      if (missing.delete(index)) yield [filesOf(files, index), outlines];
    }
  }
}
