// Judges a file by its outline, assuming the worst of all that the outline leaves out.
import { CONDITIONS } from '../engine/conditions.js';
import type { Project } from '../engine/project.js';
import { findingsOf } from '../policy/judge.js';
import type { Exposure, Place } from '../policy/model.js';
import { tagsCountIn } from '../policy/rules/tag.js';
import { isExternal } from '../workspace/resolver.js';
import { gapAt, type Gap } from './check-file.js';
import { WAYS, type Outline } from './outline.js';

const exposure = (): Exposure => ({ subpath: '.', names: [] });

/** The gaps of a file that surely breaks no rule. Undefined for any other. */
export function screen(
  { resolver, tags }: Project,
  importer: Place,
  outline: Outline,
  withTags: boolean,
): Gap[] | undefined {
  const gaps: Gap[] = [];
  for (let at = 0; at < outline.length; at += 3) {
    const specifier = (outline[at] as string | null) ?? undefined;
    if (specifier !== undefined && isExternal(specifier)) continue;
    const conditions = CONDITIONS[WAYS[outline[at + 1] as 0 | 1 | 2]];
    const target =
      specifier === undefined ? undefined : resolver.resolve(importer, specifier, conditions)?.target;
    if (!target) {
      const line = outline[at + 2] as number;
      if (line === 0) return undefined;
      gaps.push(gapAt(line, specifier));
    } else if (withTags ? tags.carriesTags(target) : tagsCountIn(target.pkg)) return undefined;
    else if (findingsOf({ importer, target, specifier: specifier!, exposure }).length > 0) return undefined;
  }
  return gaps;
}
