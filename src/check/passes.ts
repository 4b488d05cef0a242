// One pass over the files that were found.
import type { Project } from '../engine/project.js';
import { isIgnored } from '../policy/judge.js';
import type { Place } from '../policy/model.js';
import { tagsCountIn } from '../policy/rules/tag.js';
import type { UncheckedImport } from '../report/report.js';
import type { SourceFile } from '../source/source-file.js';
import { compareText, relative } from '../support/paths.js';
import { Unreadable } from '../workspace/encoding.js';
import { checkFile, type FileCheck, type Gap } from './check-file.js';
import { outlineOf, type Outline } from './outline.js';
import type { Outlines } from './outliner.js';
import { screen } from './screen.js';

export interface SurveyedFile extends FileCheck {
  importer: Place;
  source: SourceFile;
}

export interface SurveyOptions<Kept> {
  /** Takes what is needed from one file. Keeping the file itself keeps its text in memory. */
  keep: (file: SurveyedFile) => Kept;
  /** Leaves out the files that surely break no rule, which in a large workspace is much faster. */
  skipClean?: boolean;
  onProgress?: (done: number, total: number) => void;
}

export interface Pass<Kept> {
  /** One for each file that was read, in the order of their paths. */
  kept: Kept[];
  unchecked: UncheckedImport[];
}

/** Undefined if it turns out that tags are in force after all. */
export function surveyFiles<Kept>(
  project: Project,
  root: string,
  { files, outlines }: { files: string[]; outlines?: Outlines },
  withTags: boolean,
  options: SurveyOptions<Kept>,
): Pass<Kept> | undefined {
  const kept = new Map<string, Kept>();
  const unchecked: UncheckedImport[] = [];
  let areTagsInForce = withTags;

  const screened = (importer: Place, outline: Outline | null): Gap[] | undefined =>
    outline ? screen(project, importer, outline, withTags) : undefined;
  const read = (importer: Place, screensFirst: boolean | undefined): Gap[] => {
    let source: SourceFile;
    try {
      source = withTags ? project.sources.read(importer.path) : project.sources.readOnce(importer.path);
    } catch (error) {
      if (!(error instanceof Unreadable)) throw error;
      return [{ line: 1, reason: error.reason, detail: error.message }];
    }
    const gaps = screensFirst && screened(importer, outlineOf(source));
    if (gaps) return gaps;
    const check = checkFile(project, importer, source, withTags ? 'everything' : 'files');
    // An installed or nested package brings a policy, whose tags the files so far may have used through a barrel.
    areTagsInForce ||= check.rulings.some(({ edge }) => tagsCountIn(edge.target.pkg));
    if (areTagsInForce === withTags) kept.set(importer.path, options.keep({ importer, source, ...check }));
    return check.gaps;
  };

  // All at once, while another thread may still be starting.
  for (const importer of files.map((path) => project.places.at(path)))
    if (!isIgnored(importer)) project.resolver.prepare(importer);
  let done = 0;
  const visit = (path: string, outline: Outline | null = null): boolean => {
    options.onProgress?.(done++, files.length);
    const importer = project.places.at(path);
    if (isIgnored(importer)) return true;
    for (const gap of screened(importer, outline) ?? read(importer, options.skipClean && !outlines))
      unchecked.push({ file: relative(root, path), ...gap });
    return areTagsInForce === withTags;
  };
  for (const [paths, made] of outlines ?? [[files, []]])
    if (!paths.every((path, index) => visit(path, made[index]))) return undefined;
  return { kept: [...kept.keys()].sort(compareText).map((path) => kept.get(path)!), unchecked };
}
