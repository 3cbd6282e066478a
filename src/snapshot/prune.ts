// Keeps Belay's state bounded.
import { join } from 'node:path';
import { listFolder, lstat, remove } from '../project/files.ts';
import type { Project } from '../project/project.ts';
import { quarantineOf } from '../state/quarantine.ts';

const DAY = 24 * 60 * 60 * 1000;
const MB = 1024 * 1024;

/** Entries that differ only in their ending go together. The oldest go first. */
function prune(folder: string, days: number, maxBytes: number): void {
  const entries = listFolder(folder)
    .map(({ name }) => ({ name, stats: lstat(join(folder, name)) }))
    .sort((a, b) => (b.stats?.mtimeMs ?? 0) - (a.stats?.mtimeMs ?? 0));
  const stemOf = (name: string): string => name.replace(/\..*/, '');
  const doomed = new Set<string>();
  let total = 0;
  for (const { name, stats } of entries) {
    total += stats?.size ?? 0;
    if (total > maxBytes || Date.now() - (stats?.mtimeMs ?? 0) > days * DAY) doomed.add(stemOf(name));
  }
  for (const { name } of entries) if (doomed.has(stemOf(name))) remove(join(folder, name));
}

export function pruneState(project: Project): void {
  prune(join(project.sharedDir, 'calls'), 1, 16 * MB);
  prune(join(project.stateDir, 'sessions'), 7, Number.POSITIVE_INFINITY);
  prune(join(project.stateDir, 'code'), 30, 16 * MB);
  prune(join(project.stateDir, 'consents'), 7, 16 * MB);
  for (const folder of new Set([project.stateDir, project.sharedDir])) prune(join(folder, 'authored'), 30, 64 * MB);
  prune(quarantineOf(project), 90, 512 * MB);
}
