// The least that tells whether a file needs a closer look. It is plain data, so that a thread can make it.
import { wayOf } from '../engine/conditions.js';
import { readSource } from '../engine/sources.js';
import type { SourceFile } from '../source/source-file.js';
import { detached, lineBreaksIn } from '../support/text.js';
import type { Disk } from '../workspace/disk.js';
import { Unreadable } from '../workspace/encoding.js';

/**
 * Three items for each import, which cross between threads faster than objects do: its specifier (null if it is
 * computed), its way and its line. A line is only needed for a gap, so a relative import, rarely one, has 0.
 */
export type Outline = (string | number | null)[];

export const WAYS = ['import', 'require', 'types'] as const;

/** Null for a file that needs that look in any case. */
export function outlineOf(source: SourceFile): Outline | null {
  if (source.fault || source.ignoreComments.length > 0) return null;
  const outline: Outline = [];
  let line = 1;
  let counted = 0;
  for (const site of source.imports) {
    if (site.kind === 'locate') continue;
    const { specifier, start } = site;
    const hasLine = specifier?.[0] !== '.' && start >= counted;
    if (hasLine) {
      line += lineBreaksIn(source.text.slice(counted, start));
      counted = start;
    }
    outline.push(
      specifier === undefined ? null : detached(specifier),
      WAYS.indexOf(wayOf(site)),
      hasLine ? line : 0,
    );
  }
  return outline;
}

export function outlineAt(disk: Disk, path: string, mayParse?: () => boolean): Outline | null {
  try {
    const source = readSource(disk, path);
    return source.needsParser && mayParse?.() === false ? null : outlineOf(source);
  } catch (error) {
    if (error instanceof Unreadable) return null;
    throw error;
  }
}
