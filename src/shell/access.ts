// What programs do to files, in terms of the words that they are given.
import { isAbsolute, join, resolve, sep } from 'node:path';
import { DOWNLOADED, FOUND, firstHole, HOLE, isKnown, LOADED } from './holes.ts';
import { emit, markChanged, markMayFail, mayLookUp, type Shell, spend, takeInput } from './shell.ts';

export const STREAM = /^\/dev\/(null|zero|u?random|tty|std(in|out|err)|fd\/\d+)$|^nul$/i;
const DISK_DEVICE = /^\/dev\/([shv]d[a-z]|xvd|nvme|mmcblk|r?disk|md\d|dm-|mapper\/)|^\\\\\.\\PhysicalDrive/i;
const SOCKET = /^\/dev\/(tcp|udp)\//;
/** No system opens a longer path. */
const MAX_PATH_LENGTH = 4096;

/** Git Bash spells `C:\x` as `/c/x`, and has a `/tmp` of its own. */
function native(shell: Shell, word: string): string {
  if (process.platform !== 'win32') return word;
  return word.replace(/^\/([a-z])(\/|$)/i, '$1:/').replace(/^\/tmp(?=\/|$)/, () => shell.trace.host.temp);
}

/** Absolute, unless it starts with a hole. */
export function pathOf(shell: Shell, word: string): string {
  if (word.length > MAX_PATH_LENGTH) return HOLE;
  const given = native(shell, word);
  const path = isAbsolute(given) || firstHole(given) === 0 ? given : `${shell.cwd}${sep}${given}`;
  spend(shell, path.length / 200);
  const hole = firstHole(path);
  if (hole >= 0) return hole === 0 ? path : resolve(path.slice(0, hole + 1)) + path.slice(hole + 1);
  // After a link, `..` leads to the parent of the link's target, and the shell may have come here through one.
  const { disk } = shell.trace;
  const climb = /(?<=[^./])\/\.\.(?=\/|$)/.exec(given)?.index;
  if (climb) return resolve(disk.target(pathOf(shell, given.slice(0, climb))) + given.slice(climb));
  return /^(\.\/)*\.\.(\/|$)/.test(given) ? resolve(disk.target(shell.cwd), given) : resolve(path);
}

export const kindOf = (shell: Shell, word: string): 'file' | 'folder' | undefined =>
  word === '' ? undefined : shell.trace.disk.kindOf(pathOf(shell, word));

/** A file's text, for a program that does not let it out. A secret's is a hole, so no message can ever quote it. */
export function peek(shell: Shell, word: string): string {
  if (word === '-' || word === '/dev/stdin') return takeInput(shell);
  if (word === '/dev/null') return '';
  const { disk, pipes, host } = shell.trace;
  const path = pathOf(shell, word);
  const mayRead = (): boolean => mayLookUp(shell, 'contents') && isKnown(path) && !host.isSecret(disk.origin(path));
  const text = pipes.get(word) ?? disk.writtenText(path) ?? (mayRead() ? disk.read(path) : HOLE);
  spend(shell, text.length / 20_000);
  return text;
}

/** Notes that a file's content is shown or copied. */
export function expose(shell: Shell, word: string): undefined {
  if (word === '' || word === '-' || STREAM.test(word)) return;
  const { disk, opaque } = shell.trace;
  const path = pathOf(shell, word);
  const kind = disk.kindOf(path);
  const mayExist = kind === 'file' || (!kind && (opaque || !isKnown(path)));
  if (!kind && isKnown(path)) markMayFail(shell);
  // A program quotes the name of a file that it cannot open.
  release(shell, word);
  if (SOCKET.test(word)) emit(shell, { kind: 'network' });
  else if (mayExist) emit(shell, { kind: 'read', file: disk.origin(path) });
}

/** For a folder, the ignored secrets in it too. */
export function exposeAll(shell: Shell, word: string): void {
  const folder = pathOf(shell, word) + sep;
  expose(shell, word);
  for (const { file } of shell.trace.host.credentials()) if (file.startsWith(folder)) expose(shell, file);
}

/** For a word that may as well be a search pattern or a revision, and so counts only where it names a file. */
export function exposeIfFile(shell: Shell, word: string): void {
  if (kindOf(shell, word) === 'file' || !isKnown(pathOf(shell, word))) expose(shell, word);
}

export function read(shell: Shell, word: string): string {
  expose(shell, word);
  return peek(shell, word);
}

/** Whether some words stand for the results of a `find` that lists `file`. */
export const isAmongFound = ({ trace }: Shell, words: readonly string[], file: string): boolean =>
  words.some((word) => word.includes(`/${HOLE}/`)) && trace.finds.some((lists) => lists(file));

/** Text leaves the command, for the terminal or a file. */
export function release(shell: Shell, text: string): void {
  if (text.includes(LOADED)) for (const file of shell.trace.loaded) emit(shell, { kind: 'read', file });
}

/** Text leaves the command in a way that no mask can follow. */
export function releaseUnmasked(shell: Shell, text: string): void {
  if (text.includes(FOUND)) for (const file of shell.trace.found) emit(shell, { kind: 'read', file, bySearch: true });
}

/** The path that a write to `word` changes, where that is a file that can be named. */
export function writable(shell: Shell, word: string): string | undefined {
  if (word === '' || STREAM.test(word)) return undefined;
  const path = pathOf(shell, word);
  markChanged(shell);
  if (DISK_DEVICE.test(word)) emit(shell, { kind: 'erase-disk' });
  else if (SOCKET.test(word)) emit(shell, { kind: 'network' });
  else if (!isKnown(path)) shell.trace.unresolved = true;
  else if (shell.trace.disk.kindOf(path) !== 'folder') return path;
  return undefined;
}

export function write(shell: Shell, word: string, text: string, { append = false } = {}): undefined {
  if (word !== '/dev/null') release(shell, text);
  const path = writable(shell, word);
  if (path === undefined) return;
  const before = append && shell.trace.disk.kindOf(path) ? peek(shell, path) : '';
  spend(shell, text.length / 20_000);
  shell.trace.disk.write(path, { text: before + (text === DOWNLOADED ? text : text.replaceAll(DOWNLOADED, HOLE)) });
}

/** What a home folder keeps for its owner's shell, git and SSH. */
const PERSONAL = /^[\\/]\.((ba|z)sh\w+|z?profile|gitconfig|ssh[\\/].+)$/;

/** Notes that a file is as good as deleted where `text` replaces it: blank, an old revision, or over personal settings. */
export function noteLoss(shell: Shell, word: string, text: string): void {
  const { disk, host, saved } = shell.trace;
  const path = pathOf(shell, word);
  const isPersonal = path.startsWith(host.home) && PERSONAL.test(path.slice(host.home.length));
  const isRevision = /^git (show|cat-file \S+) [^-]\S*:/.test(shell.command.join(' ')) && !saved.has('tracked');
  if (!isPersonal && !isRevision && text.trim() !== '') return;
  if (!isKnown(path) || STREAM.test(word) || /\.log$|^\/var\/log\//.test(path) || disk.hasCopyOf(path)) return;
  if (disk.hadContent(path)) emit(shell, { kind: 'delete', path: disk.target(path), recursive: false });
}

/** Rewrites a file in place, where it exists. */
export function edit(shell: Shell, word: string, change: (text: string) => string | undefined): void {
  markChanged(shell);
  if (!kindOf(shell, word) && isKnown(pathOf(shell, word))) return;
  const { disk, host, looks } = shell.trace;
  const path = pathOf(shell, word);
  // A replacement across a whole tree reaches its secrets too, and mostly leaves them as they are.
  const isSecret = looks.contents && isKnown(path) && host.isSecret(disk.origin(path));
  const text = isSecret ? disk.read(path) : peek(shell, word);
  const changed = isKnown(text) ? change(text) : undefined;
  if (changed !== text) write(shell, word, (isSecret ? undefined : changed) ?? HOLE);
}

export function remove(shell: Shell, word: string, { recursive = false } = {}): undefined {
  if (word === '') return;
  const { disk } = shell.trace;
  const given = pathOf(shell, word);
  markChanged(shell);
  if (!isKnown(given)) {
    shell.trace.unresolved = true;
    emit(shell, { kind: 'delete', path: given, recursive });
    return;
  }
  const path = word.endsWith('/') ? disk.target(given) : disk.place(given);
  const kind = disk.isLink(path) ? 'file' : disk.kindOf(path);
  if (kind === 'folder' && !recursive) return;
  if (!disk.isNew(path)) emit(shell, { kind: 'delete', path, recursive: recursive && kind !== 'file' });
  spend(shell, kind === 'folder' ? disk.entries.size / 100 : 0);
  for (const file of disk.remove(path)) emit(shell, { kind: 'delete', path: file, recursive: false });
}

export function filesUnder(shell: Shell, folder: string): string[] {
  const { disk, host } = shell.trace;
  const real = disk.target(folder);
  const files = disk.filesUnder(real, mayLookUp(shell, 'contents') && host.mayWalk(real) ? host.filesUnder(real) : []);
  spend(shell, 100 + files.length);
  return files.map((file) => join(folder, file.slice(real.length)));
}
