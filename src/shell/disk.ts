import { basename, dirname, join, sep } from 'node:path';
import { listFolder, lstat, readText, stat } from '../project/files.ts';
import { realPath } from '../project/locate.ts';
import { findUp } from '../project/project.ts';
import { HOLE, isKnown } from './holes.ts';
import { MAX_TEXT_LENGTH } from './limits.ts';

export interface WrittenFile {
  kind: 'file';
  /** Missing for a copy, which has the text of `from`. */
  text?: string;
  /** The real file whose content a copy or a move brought here. */
  from?: string;
  /** Git took the content from another revision. */
  checkedOut?: boolean;
  /** A script wrote it whose branches were all taken to run. */
  inDoubt?: boolean;
}

type Entry = WrittenFile | { kind: 'folder' } | { kind: 'link'; target: string };

/** A file that the user may not read is one that the command cannot read either. */
function permitted<T>(look: () => T): T | undefined {
  try {
    return look();
  } catch {
    return undefined;
  }
}

export function storedText(file: string, maxBytes = MAX_TEXT_LENGTH): string {
  const size = permitted(() => stat(file))?.size ?? Number.POSITIVE_INFINITY;
  return (size <= maxBytes ? permitted(() => readText(file)) : undefined) ?? HOLE;
}

/** The files as they would be at some point of a command: the real ones, under what it has done so far. */
export class Disk {
  readonly entries = new Map<string, Entry>();
  /** Real files and folders that are gone, though entries may have taken their place. */
  readonly removed = new Set<string>();

  /** The one name of the entry at `path`: links in its folders are resolved, and a last one is kept. */
  place(path: string): string {
    const folder = dirname(path);
    return folder === path ? path : join(this.target(folder), basename(path));
  }

  /** What opening `path` would reach. */
  target(path: string): string {
    const link = findUp(path, (at) => (this.entries.get(at)?.kind === 'link' ? at : undefined));
    const entry = link === undefined ? undefined : this.entries.get(link);
    if (entry?.kind === 'link') return realPath(join(entry.target, path.slice(link?.length)));
    return this.isRemoved(path) ? path : (permitted(() => realPath(path)) ?? path);
  }

  kindOf(path: string): 'file' | 'folder' | undefined {
    if (!isKnown(path)) return undefined;
    const real = this.isUntouched() ? path : this.target(path);
    const entry = this.entries.get(real);
    if (entry) return entry.kind === 'folder' ? 'folder' : 'file';
    const stats = this.isRemoved(real) ? undefined : permitted(() => stat(real));
    return stats && (stats.isDirectory() ? 'folder' : 'file');
  }

  isLink(path: string): boolean {
    const entry = this.entries.get(path);
    return entry ? entry.kind === 'link' : Boolean(permitted(() => lstat(path))?.isSymbolicLink());
  }

  /** Whether the command itself made the path, or a folder above it. */
  isNew(path: string): boolean {
    const made = (at: string): boolean => this.entries.has(at) && !permitted(() => lstat(at));
    return findUp(path, (at) => made(at) || undefined) ?? false;
  }

  /** The real file whose content `path` has. */
  origin(path: string): string {
    if (this.isUntouched() || !isKnown(path)) return path;
    const real = this.target(path);
    const entry = this.entries.get(real);
    return (entry?.kind === 'file' && entry.from) || real;
  }

  /** Whether a file that was not empty stood at `path` before the command, and has not been removed by it. */
  hadContent(path: string): boolean {
    const stats = this.isRemoved(path) ? undefined : permitted(() => stat(path));
    return stats?.isFile() === true && stats.size > 0;
  }

  /** Whether the command has so far copied the real file at `path` to somewhere. */
  hasCopyOf(path: string): boolean {
    return [...this.entries.values()].some((entry) => entry.kind === 'file' && entry.from === path);
  }

  /** The text that the command has put at `path`, if any. */
  writtenText(path: string): string | undefined {
    const entry = this.isUntouched() || !isKnown(path) ? undefined : this.entries.get(this.target(path));
    return entry?.kind === 'file' ? entry.text : undefined;
  }

  read(path: string): string {
    return this.writtenText(path) ?? (this.kindOf(path) === 'file' ? storedText(this.origin(path)) : HOLE);
  }

  list(folder: string): string[] {
    const real = this.isUntouched() ? folder : this.target(folder);
    const stored = (permitted(() => listFolder(real)) ?? []).map(({ name }) => name);
    if (this.isUntouched()) return stored.sort();
    const added = [...this.entries.keys()].filter((path) => dirname(path) === real).map((path) => basename(path));
    return [...new Set([...stored.filter((name) => !this.isRemoved(join(real, name))), ...added])].sort();
  }

  /** `stored`, the real files under a folder, as the command has left them. */
  filesUnder(folder: string, stored: readonly string[]): string[] {
    const added = [...this.entries].filter(([path, { kind }]) => kind === 'file' && path.startsWith(folder + sep));
    return [...new Set([...stored.filter((path) => !this.isRemoved(path)), ...added.map(([path]) => path)])];
  }

  write(path: string, file: Omit<WrittenFile, 'kind'>): void {
    const text = file.text !== undefined && file.text.length > MAX_TEXT_LENGTH ? HOLE : file.text;
    this.entries.set(this.target(path), { ...file, kind: 'file', text });
  }

  copy(source: string, path: string): void {
    const entry = isKnown(source) ? this.entries.get(this.target(source)) : undefined;
    if (entry?.kind === 'file') this.write(path, entry);
    else if (this.kindOf(source) === 'file') this.write(path, { from: this.target(source) });
    else this.write(path, { text: HOLE, from: isKnown(source) ? source : undefined });
    this.makeFolder(dirname(path));
  }

  makeFolder(path: string): void {
    for (let at = this.target(path); !this.kindOf(at) && at !== dirname(at); at = dirname(at)) {
      this.entries.set(at, { kind: 'folder' });
    }
  }

  link(path: string, target: string): void {
    this.entries.set(this.place(path), { kind: 'link', target: this.target(target) });
  }

  /** Returns the real files that had been moved there, and of which nothing is now left. */
  remove(path: string): string[] {
    const place = this.place(path);
    const inner =
      this.kindOf(place) === 'folder' ? [...this.entries.keys()].filter((at) => at.startsWith(place + sep)) : [];
    const origins = [place, ...inner].flatMap((at) => {
      const entry = this.entries.get(at);
      this.entries.delete(at);
      return (entry?.kind === 'file' && entry.from) || [];
    });
    if (!this.isRemoved(place) && permitted(() => lstat(place))) this.removed.add(place);
    const gone = origins.filter((file) => !this.kindOf(file));
    const copied = new Set(
      gone.length > 0 ? [...this.entries.values()].map((at) => at.kind === 'file' && at.from) : [],
    );
    return gone.filter((file) => !copied.has(file));
  }

  private isUntouched(): boolean {
    return this.entries.size === 0 && this.removed.size === 0;
  }

  private isRemoved(path: string): boolean {
    return this.removed.size > 0 && (findUp(path, (at) => this.removed.has(at) || undefined) ?? false);
  }
}
