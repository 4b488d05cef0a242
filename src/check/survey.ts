// Reads, resolves and judges every file in a scope. Commands differ in what they keep of it.
import type { Project } from '../engine/project.js';
import { tagsCountIn } from '../policy/rules/tag.js';
import { usageError } from '../support/errors.js';
import { compareText, isAtOrBelow, relative, toNative } from '../support/paths.js';
import { findFiles } from './find-files.js';
import { Outliner } from './outliner.js';
import { surveyFiles, type Pass, type SurveyOptions } from './passes.js';
import type { Scope } from './scope.js';

export type { SurveyOptions, SurveyedFile } from './passes.js';

/** Below this, starting a second thread costs more than it saves. */
const FILES_WORTH_A_THREAD = 1000;

export interface Survey<Kept> extends Pass<Kept> {
  files: number;
}

/** A part of a workspace cannot know of the policies elsewhere without reading them, so it assumes some. */
function isAnyPolicyInForce({ places }: Project, { workspace, paths }: Scope): boolean {
  return !paths.includes(workspace.dir) || places.packagesOf(workspace).filter(tagsCountIn).length > 0;
}

/** Throws a usage error if there is no file to read: a check of nothing must not pass. */
export function survey<Kept>(project: Project, scope: Scope, options: SurveyOptions<Kept>): Survey<Kept> {
  const root = scope.workspace.dir;
  let outliner: Outliner | undefined;
  // Its thread starts while the rest of the files are being found.
  const startOutliner = (found: number): void => {
    if (options.skipClean && found >= FILES_WORTH_A_THREAD) outliner ??= new Outliner();
  };
  const { files, unreadable, ignored } = findFiles(project.disk, scope.workspace, scope.paths, startOutliner);
  const outlines = outliner?.outline(project.disk, files);
  const withTags = isAnyPolicyInForce(project, scope);
  if (files.length + ignored === 0) {
    const [folder, cause] = [...unreadable][0] ?? [];
    const why =
      folder === undefined
        ? 'vis reads JavaScript, TypeScript, Vue, Svelte and Astro files that git does not ignore.'
        : `${toNative(folder)} cannot be read: ${cause}.`;
    throw usageError(
      `found no file to check in ${scope.paths.map((path) => toNative(path)).join(', ')}. ${why}`,
    );
  }
  const { kept, unchecked } =
    surveyFiles(project, root, { files, outlines }, withTags, options) ??
    surveyFiles(project, root, { files }, true, options)!;
  for (const [folder, detail] of unreadable)
    unchecked.push({ file: relative(root, folder), line: 1, reason: 'unreadable', detail });
  for (const [config, detail] of project.places.tsconfigs.faults) {
    if (isAtOrBelow(root, config))
      unchecked.push({ file: relative(root, config), line: 1, reason: 'unparsable', detail });
  }
  return {
    kept,
    files: files.length,
    unchecked: unchecked.sort((a, b) => compareText(a.file, b.file) || a.line - b.line),
  };
}
