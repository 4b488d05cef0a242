// Follows exported names through re-exports.
import type { Place, Tagging } from '../policy/model.js';
import { tagsCountIn, withoutMistakes } from '../policy/rules/tag.js';
import { NAMESPACE, type Doc, type Exports, type ImportSite } from '../source/model.js';
import { mayReexport } from '../source/reexports.js';
import { remember } from '../support/collections.js';
import { isExternal, type Resolver } from '../workspace/resolver.js';
import { conditionsFor } from './conditions.js';
import type { Sources } from './sources.js';

/** Where an exported name comes from. Two names are one binding if `origin` and `local` agree. */
export interface Binding {
  origin: Place;
  /** The variable in `origin`, or `*` for its whole namespace. */
  local: string;
  /** It is a type, or some step passes it on as a type only. */
  typeOnly: boolean;
  /** Every tagged comment on the way, from the importer's end to the declaration. */
  taggings: Tagging[];
}

/** Narrows a search to the modules that can matter. */
export type Follows = (target: Place, site: ImportSite) => boolean;

const NO_EXPORTS: Exports = { names: new Map(), stars: [] };
const EVERYTHING: Follows = () => true;

function passedOn(binding: Binding, place: Place, doc: Doc | undefined, typeOnly: boolean): Binding {
  const own = doc && withoutMistakes({ tags: doc.tags, offset: doc.offset, place });
  const taggings = own?.tags.length ? [own, ...binding.taggings] : binding.taggings;
  return { ...binding, typeOnly: binding.typeOnly || typeOnly, taggings };
}

export class ExportGraph {
  readonly #sources: Sources;
  readonly #resolver: Resolver;
  readonly #exports = new Map<Place, Exports>();
  readonly #relays = new Map<Place, boolean>();
  readonly #reaches = new Map<Place, Place[]>();
  readonly #targets = new WeakMap<ImportSite, Place | undefined>();

  constructor(sources: Sources, resolver: Resolver) {
    this.#sources = sources;
    this.#resolver = resolver;
  }

  /** What this very file exports. For a module's files, see `Sources.readingsOf`. */
  exportsIn(
    file: Place,
    source = this.#exports.has(file) ? undefined : this.#sources.tryRead(file.path),
  ): Exports {
    return remember(
      this.#exports,
      file,
      () => (tagsCountIn(file.pkg) ? source?.exports : source?.untaggedExports) ?? NO_EXPORTS,
    );
  }

  /** False for a module that surely re-exports nothing, which it takes no lexing to see. */
  mayPassOn(module: Place): boolean {
    return remember(this.#relays, module, () =>
      this.#sources
        .readingsOf(module)
        .some(({ path }) => mayReexport(this.#sources.tryRead(path)?.text ?? '')),
    );
  }

  targetOf(file: Place, site: ImportSite): Place | undefined {
    return remember(this.#targets, site, ({ specifier }) =>
      specifier === undefined || isExternal(specifier)
        ? undefined
        : this.#resolver.resolve(file, specifier, conditionsFor(site))?.target,
    );
  }

  /** Every name that a module exports, as far as its `export *` can be resolved. */
  namesOf(module: Place): string[] {
    const names = new Set<string>();
    const modules = new Set([module]);
    for (const each of modules) {
      for (const file of this.#sources.readingsOf(each)) {
        const { names: own, stars } = this.exportsIn(file);
        for (const name of own.keys()) if (each === module || name !== 'default') names.add(name);
        for (const { site } of stars) modules.add(this.targetOf(file, site) ?? module);
      }
    }
    return [...names];
  }

  /** Every module and file in which a trace from this module can end. */
  withinReach(module: Place): Place[] {
    return remember(this.#reaches, module, () => {
      const modules = new Set([module]);
      for (const each of modules) {
        for (const file of this.mayPassOn(each) ? this.#sources.readingsOf(each) : []) {
          const { names, stars } = this.exportsIn(file);
          for (const { site } of [...[...names.values()].flatMap(({ from }) => from ?? []), ...stars])
            modules.add(this.targetOf(file, site) ?? module);
        }
      }
      return [...modules].flatMap((each) => [each, ...this.#sources.readingsOf(each)]);
    });
  }

  trace(module: Place, name: string, follows: Follows = EVERYTHING): Binding | undefined {
    return this.#trace(module, name, follows, new Set());
  }

  #trace(module: Place, name: string, follows: Follows, seen: Set<string>): Binding | undefined {
    const step = `${module.path}\0${name}`;
    if (seen.has(step)) return undefined;
    seen.add(step);
    let found: Binding | undefined;
    for (const file of this.#sources.readingsOf(module)) {
      const binding = this.#traceIn(file, name, follows, seen);
      if (binding?.taggings.length) return binding;
      found ??= binding;
    }
    return found;
  }

  #traceIn(file: Place, name: string, follows: Follows, seen: Set<string>): Binding | undefined {
    const { names, stars } = this.exportsIn(file);
    const exported = names.get(name);
    if (exported) {
      const { from, doc, typeOnly, local = name } = exported;
      const target = from && this.targetOf(file, from.site);
      let inner: Binding | undefined;
      if (target && from.name === NAMESPACE)
        inner = { origin: target, local: NAMESPACE, typeOnly: false, taggings: [] };
      else if (target && follows(target, from.site)) inner = this.#trace(target, from.name, follows, seen);
      return passedOn(inner ?? { origin: file, local, typeOnly: false, taggings: [] }, file, doc, typeOnly);
    }
    for (const { site, doc } of stars) {
      if (name === 'default' && site.kind !== 'require') continue;
      const target = this.targetOf(file, site);
      if (!target || !(doc || follows(target, site))) continue;
      const inner = this.#trace(target, name, doc ? EVERYTHING : follows, seen);
      if (inner) return passedOn(inner, file, doc, site.typeOnly);
    }
    return undefined;
  }
}
