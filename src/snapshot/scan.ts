// Brings a snapshot up to date. Where nothing changed, that is one lstat for each folder and guarded file.
import type { Dirent, Stats } from 'node:fs';
import { ownPart, type PathClasses } from '../policy/classes.ts';
import type { Policy } from '../policy/policy.ts';
import { codeOf } from '../project/errors.ts';
import { listFolder, lstat, MAX_FILE_BYTES } from '../project/files.ts';
import { uniqueName } from '../project/hash.ts';
import type { Project } from '../project/project.ts';
import { readVersion, type Version } from '../state/quarantine.ts';
import { rememberSecretPaths } from '../state/secrets.ts';
import { ignoredPaths, isLitter } from './ignored.ts';
import { type Entry, latestSnapshot, Packer, type Snapshot, type Stamp, saveSnapshot } from './store.ts';

export interface Guarded {
  project: Project;
  policy: Policy;
  classes: PathClasses;
}

/** Past this much in one scan, files are watched but not copied. */
export const MAX_COPIED_BYTES = 256 * 1024 * 1024;

const GIT_HOOKS = '.git/hooks';

const parentOf = (path: string): string => path.slice(0, Math.max(0, path.lastIndexOf('/')));

const inFolder = (folder: string, name: string): string => (folder ? `${folder}/${name}` : name);

function stampOf({ ino, size, mtimeMs, ctimeMs }: Stats): Stamp {
  // Where times are whole seconds, a file that changed just now could change again under the same stamp.
  const isRacy = ctimeMs % 1000 === 0 && Date.now() - ctimeMs < 2000;
  return `${ino}:${size}:${mtimeMs}:${isRacy ? uniqueName() : ctimeMs}`;
}

/** A file that the user may not read is watched, and not copied. */
function readable(file: string): Version | undefined {
  try {
    return readVersion(file);
  } catch (error) {
    if (codeOf(error) === 'EACCES' || codeOf(error) === 'EPERM') return undefined;
    throw error;
  }
}

/** Rust keeps tests inside its source files. */
const isWatched = (path: string, classes: PathClasses): boolean =>
  path.endsWith('.rs') || classes.test(path) || classes.protected(path) || classes.ask(path);

function isOwn(path: string): boolean {
  const part = ownPart(path);
  return part !== undefined && part !== 'state' && !path.endsWith('.sample');
}

class Scan {
  readonly next: Snapshot;
  changed: boolean;
  readonly #guarded: Guarded;
  readonly #packer: Packer;
  readonly #isIgnored: (path: string) => boolean;
  #copied = 0;

  constructor(guarded: Guarded, previous: Snapshot | undefined) {
    const { project, policy } = guarded;
    const ignoreFile = lstat(`${project.root}/.gitignore`);
    const key = JSON.stringify([project.root, policy.paths, policy.tests.files, ignoreFile?.ctimeMs]);
    this.#guarded = guarded;
    this.#packer = new Packer(project);
    this.#isIgnored = ignoredPaths(project);
    this.changed = previous?.key !== key;
    const ignored = new Set(this.changed ? [] : previous?.ignored);
    this.next = { id: uniqueName(), key, folders: new Map(), files: new Map(), ignored };

    const stale = this.#restampFolders(previous?.folders ?? new Map([['', '']]), this.changed);
    // Where letter case is ignored, only a listing shows that a file has been renamed to another case.
    const listings = new Map(stale.map((folder) => [folder, this.#entriesOf(folder)]));
    for (const [path, entry] of previous?.files ?? []) {
      if (listings.get(parentOf(path))?.has(path) !== false) this.#restampFile(path, entry);
    }
    for (const entries of listings.values()) this.#takeIn(entries);
    this.#packer.flush();
  }

  #lstat(path: string): Stats | undefined {
    return lstat(`${this.#guarded.project.root}/${path}`);
  }

  /** By path. */
  #entriesOf(folder: string): Map<string, Dirent> {
    const entries = listFolder(`${this.#guarded.project.root}/${folder}`);
    return new Map(entries.map((entry) => [inFolder(folder, entry.name), entry]));
  }

  /** Returns the folders whose entries may have changed. */
  #restampFolders(known: ReadonlyMap<string, Stamp>, all: boolean): string[] {
    const stale: string[] = [];
    for (const [path, stamp] of known) {
      const isReachable = path === '' || path === GIT_HOOKS || this.next.folders.has(parentOf(path));
      const stats = isReachable ? this.#lstat(path) : undefined;
      const fresh = stats?.isDirectory() ? stampOf(stats) : undefined;
      this.changed ||= fresh !== stamp;
      if (fresh === undefined) continue;
      this.next.folders.set(path, fresh);
      if (all || fresh !== stamp) stale.push(path);
    }
    return stale;
  }

  /** A file stays watched once it is, so adding it to .gitignore hides nothing. */
  #restampFile(path: string, known?: Entry): void {
    const stats = this.next.folders.has(parentOf(path)) ? this.#lstat(path) : undefined;
    const stamp = stats && !stats.isDirectory() ? stampOf(stats) : undefined;
    this.changed ||= stamp !== known?.[0];
    if (!stats || !stamp) return;
    this.next.files.set(path, stamp === known?.[0] ? known : this.#copy(path, stamp, stats.size));
  }

  #copy(path: string, stamp: Stamp, size: number): Entry {
    const { project, classes } = this.#guarded;
    if (classes.secret(path) || size > MAX_FILE_BYTES || this.#copied + size > MAX_COPIED_BYTES) return [stamp];
    const version = readable(`${project.root}/${path}`);
    this.#copied += size;
    return version ? [stamp, this.#packer.add(version)] : [stamp];
  }

  #skips(path: string): boolean {
    if (this.next.ignored.has(path)) return true;
    if (!this.#isIgnored(path)) return false;
    this.next.ignored.add(path);
    return true;
  }

  /** Secrets are watched even in a folder that git ignores, where the policy names that folder. */
  #holdsSecrets(folder: string): boolean {
    const { classes, policy } = this.#guarded;
    return classes.secret(`${folder}/`) || policy.paths.secret.some((pattern) => `/${pattern}`.includes(`/${folder}/`));
  }

  #enter(path: string): void {
    const stats = this.next.folders.has(path) ? undefined : this.#lstat(path);
    if (!stats?.isDirectory()) return;
    this.changed = true;
    this.next.folders.set(path, stampOf(stats));
    this.#takeIn(this.#entriesOf(path));
  }

  #takeIn(entries: ReadonlyMap<string, Dirent>): void {
    const { classes } = this.#guarded;
    for (const [path, entry] of entries) {
      if (path === '.git') this.#enter(GIT_HOOKS);
      if (this.next.files.has(path) || this.next.folders.has(path) || isLitter(entry.name)) continue;
      if (!entry.isDirectory()) {
        const isAlways = isOwn(path) || classes.secret(path);
        if (isAlways || (isWatched(path, classes) && !this.#skips(path))) this.#restampFile(path);
      } else if (path === '.claude' || path === '.claude/skills' || isOwn(path) || this.#holdsSecrets(path)) {
        this.#enter(path);
      } else if (ownPart(path) !== 'state' && !this.#skips(`${path}/`) && !this.#lstat(`${path}/.git`)) {
        this.#enter(path);
      }
    }
  }
}

/** The guarded files as they are now. Returns `previous` itself where nothing has changed. */
export function takeSnapshot(guarded: Guarded, previous = latestSnapshot(guarded.project)): Snapshot {
  const { next, changed } = new Scan(guarded, previous);
  if (previous && !changed) return previous;
  saveSnapshot(guarded.project, next);
  const uncopied = [...next.files].filter(([, [, copy]]) => !copy).map(([path]) => path);
  rememberSecretPaths(guarded.project, uncopied.filter(guarded.classes.secret));
  return next;
}
