import { declaresPolicy, sourcePath, type Place } from '../policy/model.js';
import { filesOfSubpath, publicationsOf } from '../policy/publication.js';
import { SourceFile } from '../source/source-file.js';
import { remember, unique } from '../support/collections.js';
import { declarationOf, isDeclarationFile, isSource } from '../support/extensions.js';
import { LIMITS } from '../support/limits.js';
import { folderOf } from '../support/paths.js';
import { likelySource } from '../workspace/builds.js';
import type { Disk } from '../workspace/disk.js';
import { Unreadable } from '../workspace/encoding.js';
import type { Places } from '../workspace/places.js';

const RECENT_LENGTH = 2_000_000;

/** Throws `Unreadable`. */
export function readSource(disk: Disk, path: string): SourceFile {
  return new SourceFile(path, disk.read(path, LIMITS.sourceBytes));
}

/** The text of files, and which files speak for a module. */
export class Sources {
  readonly #disk: Disk;
  readonly #places: Places;
  readonly #open = new Map<string, SourceFile | undefined>();
  readonly #recent = new Map<string, SourceFile>();
  #recentLength = 0;
  readonly #readings = new Map<Place, Place[]>();

  /** `unsaved` stands in for the file at its path. */
  constructor(disk: Disk, places: Places, unsaved?: SourceFile) {
    this.#disk = disk;
    this.#places = places;
    if (unsaved) this.#open.set(unsaved.path, unsaved);
  }

  /** Only the latest few are kept: a module is soon an importer, but a run may read gigabytes. Throws `Unreadable`. */
  read(path: string): SourceFile {
    const source = this.readOnce(path);
    if (this.#recent.has(path)) return source;
    this.#recentLength += source.text.length;
    if (this.#recentLength > RECENT_LENGTH) {
      this.#recent.clear();
      this.#recentLength = source.text.length;
    }
    this.#recent.set(path, source);
    return source;
  }

  /** For a text that is unlikely to be needed again: keeping each a while doubles the garbage collector's work. */
  readOnce(path: string): SourceFile {
    return this.#open.get(path) ?? this.#recent.get(path) ?? readSource(this.#disk, path);
  }

  tryRead(path: string): SourceFile | undefined {
    try {
      return this.read(path);
    } catch (error) {
      if (error instanceof Unreadable) return undefined;
      throw error;
    }
  }

  /** Like `tryRead`, but kept. */
  open(path: string): SourceFile | undefined {
    return remember(this.#open, path, () => this.tryRead(path));
  }

  /** The files that tell what a module exports, the most telling first: a build may strip comments and types. */
  readingsOf(place: Place): Place[] {
    return remember(this.#readings, place, () => {
      const { pkg, path } = place;
      if (!isSource(path)) return [];
      if (!pkg) return [place];
      const source = place.source === place.file ? this.#unbuiltSource(place) : sourcePath(place);
      if (source) return [this.#places.at(source)];
      const beside = this.#disk.holdsDeclarations(folderOf(path)) ? declarationOf(path) : undefined;
      const declared = pkg.installed && declaresPolicy(pkg) ? this.#declaredTypes(place) : [];
      if (beside === undefined && declared.length === 0) return [place];
      const others = unique([beside ?? path, ...declared]).filter(
        (file) => file !== path && this.#disk.isFile(file),
      );
      return [place, ...others.map((file) => this.#places.at(file))];
    });
  }

  /** Only for what the manifest names or a build has yet to write: another `lib/a.js` may be a source itself. */
  #unbuiltSource(place: Place): string | undefined {
    const pkg = place.pkg!;
    if (pkg.installed || place.file.startsWith('src/')) return undefined;
    const subpaths = publicationsOf(place).map(({ subpath }) => subpath);
    if (subpaths.length === 0 && this.#disk.isFile(place.path)) return undefined;
    const source = likelySource(this.#disk, pkg, place.file, subpaths.includes('.'));
    return source && `${pkg.dir}/${source}`;
  }

  /** The declaration files that the manifest offers for the same entry. */
  #declaredTypes(place: Place): string[] {
    const pkg = place.pkg!;
    const files = publicationsOf(place).flatMap(({ subpath }) => filesOfSubpath(pkg, subpath));
    return files.filter(isDeclarationFile).map((file) => `${pkg.dir}/${file}`);
  }
}
