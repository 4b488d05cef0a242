// Runs one of vis's own CommonJS bundles, and keeps the code that V8 compiled for it. Node's compile cache is
// written before a module runs, so it lacks every function; this one is written afterwards.
import fs from 'node:fs';
import Module, { createRequire } from 'node:module';
import vm from 'node:vm';

// Taken now, before a program can replace them.
const { readFileSync, renameSync, rmSync, statSync, writeFileSync } = fs;

export interface Bundle<Exports> {
  exports: Exports;
  /** Stores what has been compiled so far, unless it came from the cache. */
  keepCompiled(): void;
}

/** In Node's own folder, which is per version and user. Undefined unless Node's compile cache is on. */
export function compileCacheFile(name: string): string | undefined {
  const folder = Module.getCompileCacheDir?.();
  return folder && `${folder}/vis-${name}`;
}

/** V8 takes any source of the same length for the one it compiled, so a cache file starts with the source itself. */
export function compiledCode(cacheFile: string, source: Buffer): Buffer | undefined {
  try {
    if (process.getuid && statSync(cacheFile).uid !== process.getuid()) return undefined;
    const cached = readFileSync(cacheFile);
    return source.equals(cached.subarray(0, source.length)) ? cached.subarray(source.length) : undefined;
  } catch {
    return undefined;
  }
}

function store(cacheFile: string, content: Buffer): void {
  const draft = `${cacheFile}.${process.pid}`;
  try {
    writeFileSync(draft, content, { flag: 'wx', mode: 0o600, flush: true });
    renameSync(draft, cacheFile);
  } catch {
    // Without a cache the next run is only slower.
    try {
      rmSync(draft, { force: true });
    } catch {}
  }
}

export function runBundle<Exports>(filename: string, cacheFile?: string): Bundle<Exports> {
  const source = readFileSync(filename);
  const cachedData = cacheFile === undefined ? undefined : compiledCode(cacheFile, source);
  const script = new vm.Script(`(function (module, require, __filename) {${source}\n})`, {
    filename,
    cachedData,
  });
  const module = { exports: {} as Exports };
  script.runInThisContext()(module, createRequire(filename), filename);
  return {
    exports: module.exports,
    keepCompiled() {
      if (cacheFile !== undefined && script.cachedDataRejected !== false)
        store(cacheFile, Buffer.concat([source, script.createCachedData()]));
    },
  };
}
