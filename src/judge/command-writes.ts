// From the files as a command would leave them to the writes that the file guards judge.
import { join } from 'node:path';
import { UNKNOWN } from '../guards/guard.ts';
import { ownPart } from '../policy/classes.ts';
import { listFolder, lstat } from '../project/files.ts';
import { git, gitList } from '../project/git.ts';
import { type Location, locate } from '../project/locate.ts';
import { normalize } from '../project/text.ts';
import type { Outcome } from '../shell/analyze.ts';
import { isInCache } from '../shell/build-output.ts';
import { storedText } from '../shell/disk.ts';
import { isCertain, isKnown } from '../shell/holes.ts';
import type { ShellCall } from './command-call.ts';
import { isBornInSession } from './command-origins.ts';
import { judgeRead, type Write } from './files.ts';
import type { Workspace } from './workspace.ts';

/** Of a folder that git does not list, this many files are looked at. */
const MAX_WALKED_FILES = 20_000;

function walk(folder: string, files: string[] = []): string[] {
  for (const entry of files.length < MAX_WALKED_FILES ? listFolder(folder) : []) {
    if (entry.name === '.git' || isInCache(entry.name)) continue;
    if (entry.isDirectory()) walk(join(folder, entry.name), files);
    else files.push(join(folder, entry.name));
  }
  return files;
}

const listed = (folder: string, ...options: string[]): string[] =>
  gitList(folder, ['ls-files', '-z', '--exclude-standard', ...options]).map((path) => join(folder, path));

/** The files in a folder, less what git ignores and what tools cache. */
export function filesUnder({ project }: Workspace, folder: string): string[] {
  if (!lstat(folder)?.isDirectory()) return [];
  const location = locate(project, folder);
  if (location && isInCache(location.path)) return [];
  if (location?.project.git) return listed(folder, '-co').filter((file) => !isInCache(file.slice(folder.length)));
  try {
    return walk(folder);
  } catch {
    // The command could not read that folder either.
    return [];
  }
}

/** What the file guards need to see of a folder that is deleted whole. */
function deletedWith(workspace: Workspace, folder: string, { project, path }: Location): string[] {
  const { classes } = workspace;
  // A whole worktree is judged by the work that would be lost, and a cache by nothing.
  if (path === '' || isInCache(path)) return [];
  if (/^(git|state)$/.test(ownPart(path) ?? '')) return [folder];
  const inner = (file: string): string => locate(project, file, { follow: false })?.path ?? '';
  const ignored = project.git ? listed(folder, '-oi', '--directory') : [];
  const precious = ignored.filter((file) =>
    [classes.secret, classes.protected, ownPart].some((test) => test(inner(file))),
  );
  const files = filesUnder(workspace, folder).filter((file) => !classes.generated(path + file.slice(folder.length)));
  return [
    ...files,
    ...precious,
    ...(files.length === 0 && classes.protected(`${path}/`) ? walk(folder).slice(0, 1) : []),
  ];
}

const installs = ({ effects }: Outcome): boolean => effects.some(({ kind }) => kind === 'install');

/** Whether deleting a guarded file only tidies up: the agent made it, or a tool is about to write it again. */
function isTidyingUp({ classes }: Workspace, call: ShellCall, outcome: Outcome, file: string, at: Location): boolean {
  const { path, project } = at;
  if (classes.protected(path) || ownPart(path)) return false;
  if (classes.generated(path) && installs(outcome)) return true;
  const isAgents = classes.secret(path)
    ? isBornInSession(project, call, file, path)
    : (classes.generated(path) || classes.ask(path)) && call.createdByAgent(file);
  return isAgents && git(project.root, ['cat-file', '-e', `HEAD:./${path}`]) === undefined;
}

export function writesOf(workspace: Workspace, call: ShellCall, outcome: Outcome): Write[] {
  const { project, classes } = workspace;
  const { disk, effects } = outcome;
  const writes = new Map<string, Write>();
  const moved = new Set([...disk.entries.values()].map((entry) => entry.kind === 'file' && entry.from));

  for (const path of disk.removed) {
    const location = locate(project, path, { follow: false });
    const files = location && lstat(path)?.isDirectory() ? deletedWith(workspace, path, location) : [path];
    for (const file of files) {
      const at = moved.has(file) && !installs(outcome) ? undefined : locate(project, file, { follow: false });
      if (!at || !isTidyingUp(workspace, call, outcome, file, at)) writes.set(file, { file, after: null });
    }
  }

  for (const [file, entry] of disk.entries) {
    if (entry.kind === 'folder') continue;
    const location = locate(project, file);
    const isRestored = entry.kind === 'file' && (entry.checkedOut || (entry.from !== undefined && installs(outcome)));
    if (isRestored && location && classes.generated(location.path)) continue;
    const from = entry.kind === 'link' ? disk.origin(entry.target) : entry.from;
    const isHidden = !location || (from !== undefined && judgeRead(workspace, from) !== undefined);
    const text = isHidden ? undefined : ((entry.kind === 'file' ? entry.text : undefined) ?? storedText(from ?? ''));
    // The sweep puts a test back, so one is not refused on a guess.
    const isGuess = entry.kind === 'file' && entry.inDoubt && classes.test(location?.path ?? '');
    const after = text !== undefined && isCertain(text) && !isGuess ? normalize(text) : UNKNOWN;
    if (from === file) writes.delete(file);
    else writes.set(file, { file, after, from });
  }

  // Permissions can switch off a hook of git's or Belay's; elsewhere they change no content.
  for (const effect of effects) {
    if (effect.kind !== 'alter' || !isKnown(effect.path)) continue;
    const path = locate(project, effect.path)?.path ?? '';
    const switchesOn = path.startsWith('.git/hooks/') && /^chmod ([ugoa]*\+[rx]+|7[0-7]{2}) /.test(effect.by.join(' '));
    if (switchesOn || !path || !(ownPart(path) || classes.protected(path))) continue;
    if (!writes.has(effect.path)) writes.set(effect.path, { file: effect.path, after: UNKNOWN });
  }
  return [...writes.values()];
}
