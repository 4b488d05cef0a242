// Reads, resolves and judges every file in a scope. Commands differ in what they keep of it.
import type { Project } from '../engine/project.js';
import { tagsCountIn } from '../policy/rules/tag.js';
import type { UncheckedImport } from '../report/report.js';
import { usageError } from '../support/errors.js';
import { compareText, isAtOrBelow, relative, toNative } from '../support/paths.js';
import { findFiles, type FoundFiles } from './find-files.js';
import { Outliner } from './outliner.js';
import { surveyFiles, type Pass, type SurveyOptions } from './passes.js';
import type { Scope } from './scope.js';

export type { SurveyOptions, SurveyedFile } from './passes.js';

/** Below this, starting a second thread costs more than it saves. */
const FILES_WORTH_A_THREAD = 1000;
/** A guess, so that in a large workspace the thread need not wait for the files to be counted. */
const FILES_PER_MEMBER = 30;

export interface Survey<Kept> extends Pass<Kept> {
  files: number;
}

/** A part of a workspace cannot know of the policies elsewhere without reading them, so it assumes some. */
function isAnyPolicyInForce({ places }: Project, { workspace, paths }: Scope): boolean {
  return !paths.includes(workspace.dir) || places.packagesOf(workspace).filter(tagsCountIn).length > 0;
}

function nothingToCheck({ paths }: Scope, { unreadable }: FoundFiles): Error {
  const [folder, cause] = [...unreadable][0] ?? [];
  const why =
    folder === undefined
      ? 'vis reads JavaScript, TypeScript, Vue, Svelte and Astro files that git does not ignore.'
      : `${toNative(folder)} cannot be read: ${cause}.`;
  return usageError(`found no file to check in ${paths.map((path) => toNative(path)).join(', ')}. ${why}`);
}

/** The folders and tsconfig files that could not be read. */
function unreadAround({ places }: Project, root: string, { unreadable }: FoundFiles): UncheckedImport[] {
  const listed = (reason: 'unreadable' | 'unparsable', faults: [string, string][]): UncheckedImport[] =>
    faults.map(([path, detail]) => ({ file: relative(root, path), line: 1, reason, detail }));
  const configs = [...places.tsconfigs.faults].filter(([config]) => isAtOrBelow(root, config));
  return [...listed('unreadable', [...unreadable]), ...listed('unparsable', configs)];
}

/** Throws a usage error if there is no file to read: a check of nothing must not pass. */
export function survey<Kept>(project: Project, scope: Scope, options: SurveyOptions<Kept>): Survey<Kept> {
  const root = scope.workspace.dir;
  let outliner: Outliner | undefined;
  // Its thread starts while the rest of the files are being found.
  const startOutliner = (count: number): void => {
    if (options.skipClean && count >= FILES_WORTH_A_THREAD) outliner ??= Outliner.start();
  };
  try {
    if (scope.paths.includes(root)) startOutliner(scope.workspace.memberFolders.length * FILES_PER_MEMBER);
    const found = findFiles(project.disk, scope.workspace, scope.paths, startOutliner);
    const { files } = found;
    const outlines = outliner?.outline(project.disk, files);
    const withTags = isAnyPolicyInForce(project, scope);
    if (files.length + found.ignored === 0) throw nothingToCheck(scope, found);
    const { kept, unchecked } =
      surveyFiles(project, root, { files, outlines }, withTags, options) ??
      surveyFiles(project, root, { files }, true, options)!;
    return {
      kept,
      files: files.length,
      unchecked: unchecked
        .concat(unreadAround(project, root, found))
        .sort((a, b) => compareText(a.file, b.file) || a.line - b.line),
    };
  } finally {
    outliner?.stop();
  }
}
