// The way to the very same bindings that the importer is allowed to take.
import { findingsOf } from '../policy/judge.js';
import type { Exposure, Finding, Import, Place } from '../policy/model.js';
import { bindingTaggings, isSameModule } from '../policy/rules/tag.js';
import type { PublicImport } from '../report/violation.js';
import { NAMESPACE, type ImportSite, type ImportedName } from '../source/model.js';
import { asImported, isScript } from '../support/extensions.js';
import { baseName, folderOf, relative } from '../support/paths.js';
import { isRelative, withoutQuery } from '../support/specifiers.js';
import { probeFile } from '../workspace/probe.js';
import { namedEntries } from './entries.js';
import type { Project } from './project.js';

interface Door {
  specifier: string;
  target: Place;
}

function entryDoors(project: Project, { target: { pkg } }: Import): Door[] {
  if (!pkg?.name) return [];
  return namedEntries(project, pkg).map(({ subpath, target }) => ({
    specifier: `${pkg.name}${subpath.slice(1)}`,
    target,
  }));
}

/** The index of a sealed folder, spelled in the manner of the import that went around it. */
function indexDoors(
  { disk, places }: Project,
  { importer, target, specifier }: Import,
  folder: string,
): Door[] {
  const index = probeFile(disk, `${target.pkg!.dir}/${folder}/index`);
  if (!index || !isRelative(specifier)) return [];
  const toFolder = relative(folderOf(importer.path), folderOf(index)).replace(/^(?!\.\.?(?:\/|$))/, './');
  const name = /\.[cm]?tsx?$/.test(specifier) ? baseName(index) : asImported(baseName(index));
  return [
    { specifier: isScript(specifier) ? `${toFolder}/${name}` : toFolder, target: places.behind(index) },
  ];
}

function exportedAs(
  { graph, sources }: Project,
  edge: Import,
  door: Door,
  taken: ImportedName,
): string | undefined {
  const wanted = graph.trace(edge.target, taken.name);
  if (!wanted) return undefined;
  const mayLeadThere = (module: Place): boolean =>
    isSameModule(module, wanted.origin) ||
    graph.mayPassOn(module) ||
    sources.readingsOf(module).includes(wanted.origin);
  const gives = (name: string): boolean => {
    const offered = graph.trace(door.target, name, mayLeadThere);
    if (!offered || offered.local !== wanted.local || !isSameModule(offered.origin, wanted.origin))
      return false;
    if (offered.typeOnly && !wanted.typeOnly && !taken.typeOnly) return false;
    const taggings = bindingTaggings(offered.taggings);
    const tagged = { ...taken, name, reexported: false, origin: offered.origin, taggings };
    // What passes the name on now will do so afterwards, and must not leak it then either.
    const exposure = (): Exposure | undefined => {
      const now = edge.exposure?.();
      return now && { ...now, names: now.names.map((each) => (each === taken.name ? name : each)) };
    };
    const taggedNames = taggings.length > 0 ? [tagged] : [];
    return findingsOf({ ...edge, ...door, taggedNames, exposure }).length === 0;
  };
  if (gives(taken.name)) return taken.name;
  const isWithinReach = graph.withinReach(door.target).some((module) => isSameModule(module, wanted.origin));
  return isWithinReach ? graph.namesOf(door.target).find(gives) : undefined;
}

/** Each allowed specifier that gives every name which the import takes. */
export function* publicImportsFor(
  project: Project,
  edge: Import,
  site: ImportSite,
  finding: Finding,
): Generator<PublicImport> {
  if (!['internal', 'restricted', 'folder'].includes(finding.rule)) return;
  // A query such as `?raw` asks a bundler for something other than the module.
  if (withoutQuery(edge.specifier) !== edge.specifier) return;
  const taken = [...site.names, ...(site.members ?? [])];
  if (taken.length === 0 || taken.some(({ name }) => name === NAMESPACE)) return;
  const ownDoors = finding.rule === 'folder' ? indexDoors(project, edge, finding.folder) : [];
  const doors =
    edge.importer.pkg === edge.target.pkg ? ownDoors : [...entryDoors(project, edge), ...ownDoors];
  // A type in JSDoc has no keyword to keep, and JavaScript would refuse one.
  const isDeclaration = site.kind === 'static' || site.kind === 'reexport';
  for (const door of doors) {
    const names = [];
    for (const each of taken) {
      const exported = exportedAs(project, edge, door, each);
      if (exported === undefined) break;
      names.push({
        imported: each.name,
        exported,
        local: each.local,
        saysType: isDeclaration && each.typeOnly,
      });
    }
    if (names.length === taken.length) yield { specifier: door.specifier, names };
  }
}

export function publicImportFor(
  project: Project,
  edge: Import,
  site: ImportSite,
  finding: Finding,
): PublicImport | undefined {
  const [first] = publicImportsFor(project, edge, site, finding);
  return first;
}
