// The least that tells whether a file needs a closer look. It is plain data, so that a thread can make it.
import { wayOf } from '../engine/conditions.js';
import { readSource } from '../engine/sources.js';
import type { SourceFile } from '../source/source-file.js';
import { detached } from '../support/text.js';
import type { Disk } from '../workspace/disk.js';
import { Unreadable } from '../workspace/encoding.js';

/** Three items for each import, which cross between threads faster than objects do. A computed specifier is null. */
export type Outline = (string | number | null)[];

export const WAYS = ['import', 'require', 'types'] as const;

/** Null for a file that needs that look in any case. */
export function outlineOf(source: SourceFile): Outline | null {
  if (source.fault || source.ignoreComments.length > 0) return null;
  const outline: Outline = [];
  for (const site of source.imports) {
    if (site.kind === 'locate') continue;
    outline.push(
      site.specifier === undefined ? null : detached(site.specifier),
      WAYS.indexOf(wayOf(site)),
      source.lines.position(site.start).line,
    );
  }
  return outline;
}

export function outlineAt(disk: Disk, path: string): Outline | null {
  try {
    return outlineOf(readSource(disk, path));
  } catch (error) {
    if (error instanceof Unreadable) return null;
    throw error;
  }
}
