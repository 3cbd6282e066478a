// Every version of a file that Belay sets aside. Nothing is overwritten until its bytes are safely here.
import { chmodSync, mkdirSync, readlinkSync, symlinkSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { BelayError } from '../project/errors.ts';
import { listFolder, lstat, readBytes, readText, remove, writeAtomic } from '../project/files.ts';
import { shortHash, uniqueName } from '../project/hash.ts';
import { realPath, within } from '../project/locate.ts';
import type { Project } from '../project/project.ts';
import { readRecord, writeRecord } from '../project/records.ts';

/** A file exactly as it is on disk. A link's bytes are its target. Null stands for no file. */
export type Version = { bytes: Buffer; mode: number; isLink: boolean } | null;

export interface Quarantined {
  id: string;
  /** ISO 8601. */
  time: string;
  /** The working tree, and the file in it. */
  root: string;
  path: string;
  rule: string;
  /** `rejected`: a change that was undone. `earlier`: the file before a change that stayed. `replaced`: by a restore. */
  kind: 'rejected' | 'earlier' | 'replaced';
  /** Null where the version is the file's absence. */
  file: { mode: number; isLink: boolean } | null;
  /** For a rejected version that got into a commit or a stash, its `contentHash`: git may not bring it back. */
  inGit?: string;
  /** The revision before that commit or stash, and itself. By these the change is known again after a merge. */
  step?: [base: string, theirs: string];
  /** The `contentHash` of what was put in its place, so that a parallel sweep leaves that alone. */
  putBack?: string;
}

export const contentHash = (content: string | null): string => (content === null ? 'absent' : shortHash(content));

export const quarantineOf = (project: Project): string => join(project.sharedDir, 'quarantine');

export function readVersion(file: string): Version {
  const stats = lstat(file);
  if (stats?.isSymbolicLink()) return { bytes: readlinkSync(file, 'buffer'), mode: stats.mode, isLink: true };
  const bytes = stats?.isFile() ? readBytes(file) : undefined;
  return stats && bytes ? { bytes, mode: stats.mode, isLink: false } : null;
}

/** Refuses where something else is in the file's place or on its way, which would be lost or lead elsewhere. */
export function writeVersion(project: Project, path: string, version: Version): void {
  const file = join(project.root, path);
  const isDirect = within(project.root, file) !== undefined && realPath(dirname(file)) === dirname(file);
  if (!isDirect || (listFolder(file).length > 0 && !lstat(file)?.isSymbolicLink())) {
    throw new BelayError(`${path} cannot be written: a folder or a link is in its way.`);
  }
  if (!version || version.isLink || lstat(file)?.isDirectory()) remove(file);
  if (version?.isLink) {
    mkdirSync(dirname(file), { recursive: true });
    symlinkSync(version.bytes, file);
  } else if (version) {
    writeAtomic(file, version.bytes);
    chmodSync(file, version.mode & 0o7777);
  }
}

export function quarantine(
  project: Project,
  version: Version,
  about: Omit<Quarantined, 'id' | 'time' | 'root' | 'file'>,
): Quarantined {
  const id = uniqueName();
  const file = version && { mode: version.mode, isLink: version.isLink };
  const entry: Quarantined = { id, time: new Date().toISOString(), root: project.root, file, ...about };
  if (version) writeAtomic(join(quarantineOf(project), `${id}.bytes`), version.bytes, 0o600);
  writeRecord(join(quarantineOf(project), `${id}.json`), entry);
  return entry;
}

/** Git may bring the version back from now on. */
export const pardon = (project: Project, { inGit, step, ...entry }: Quarantined): void =>
  writeRecord<Quarantined>(join(quarantineOf(project), `${entry.id}.json`), entry);

/** Newest first. */
export function listQuarantine(project: Project): Quarantined[] {
  return listFolder(quarantineOf(project))
    .filter(({ name }) => name.endsWith('.json'))
    .flatMap(({ name }) => readRecord<Quarantined>(join(quarantineOf(project), name)) ?? [])
    .sort((a, b) => b.id.localeCompare(a.id));
}

export const quarantinedText = (project: Project, { id }: Quarantined): string | null =>
  readText(join(quarantineOf(project), `${id}.bytes`));

/** Brings a version back, and returns the entry that now holds what it replaced. */
export function restore(project: Project, { id, path, file, rule }: Quarantined): Quarantined {
  const bytes = readBytes(join(quarantineOf(project), `${id}.bytes`));
  if (file && !bytes) throw new BelayError(`The bytes of ${id} are no longer in ${quarantineOf(project)}.`);
  const replaced = quarantine(project, readVersion(join(project.root, path)), { path, rule, kind: 'replaced' });
  writeVersion(project, path, file && bytes ? { ...file, bytes } : null);
  // The user wants this version, so it no longer counts as rejected.
  for (const ending of ['json', 'bytes']) remove(join(quarantineOf(project), `${id}.${ending}`));
  return replaced;
}
