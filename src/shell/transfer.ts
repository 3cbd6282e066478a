// Copies, moves and links.
import { basename, dirname, join, sep } from 'node:path';
import { expose, filesUnder, kindOf, noteLoss, pathOf, peek, STREAM, writable, write } from './access.ts';
import { HOLE, isKnown } from './holes.ts';
import { emit, markChanged, type Shell } from './shell.ts';

export interface Transfer {
  move?: boolean;
  /** Files that exist are left as they are. */
  keepExisting?: boolean;
}

/** A secret that is copied to where it is one too, as into a worktree that the command adds, is shown to nobody. */
function staysSecret({ trace: { host, worktrees } }: Shell, from: string, to: string): boolean {
  const isInWorktree = basename(from) === basename(to) && worktrees.some((root) => to.startsWith(root + sep));
  return isKnown(to) && (host.isSecret(to) || isInWorktree);
}

/** Copies or moves a file or a folder to exactly `destination`. */
export function transfer(shell: Shell, source: string, destination: string, how: Transfer = {}): undefined {
  const { disk, pipes } = shell.trace;
  const from = pathOf(shell, source);
  const to = pathOf(shell, destination);
  markChanged(shell);
  if (from === to || (how.keepExisting && disk.kindOf(to) === 'file')) return;
  if (disk.kindOf(from) === 'folder') {
    if (!isKnown(to)) shell.trace.unresolved = true;
    else if (!(how.move && disk.isLink(from))) {
      for (const file of filesUnder(shell, from)) {
        const copy = join(to, file.slice(from.length));
        if (!how.keepExisting || !disk.kindOf(copy)) disk.copy(file, copy);
      }
      disk.makeFolder(to);
    }
  } else if (STREAM.test(source) || pipes.has(source)) {
    const text = peek(shell, source);
    noteLoss(shell, destination, text);
    write(shell, destination, text);
  } else {
    if (!staysSecret(shell, from, to)) expose(shell, source);
    noteLoss(shell, destination, HOLE);
    const path = writable(shell, destination);
    if (path !== undefined) disk.copy(from, path);
  }
  if (!how.move) return;
  if (disk.kindOf(from) === 'folder' && !disk.isNew(from)) emit(shell, { kind: 'move-folder', path: disk.place(from) });
  if (isKnown(from)) disk.remove(from);
  else shell.trace.unresolved = true;
}

/** Where `cp`, `mv` and `ln` put `source`: inside `destination` where that is a folder. */
export function landing(shell: Shell, source: string, destination: string): string {
  const isFolder = destination.endsWith('/') || kindOf(shell, destination) === 'folder';
  return isFolder ? `${destination}/${basename(source)}` : destination;
}

export function link(shell: Shell, target: string, word: string): void {
  const path = pathOf(shell, word);
  const reached = pathOf({ ...shell, cwd: dirname(path) }, target);
  markChanged(shell);
  if (isKnown(path) && isKnown(reached)) shell.trace.disk.link(path, reached);
  else write(shell, word, HOLE);
}
