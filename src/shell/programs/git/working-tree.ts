// Git's commands that change files in the working tree.
import { gitBytes } from '../../../project/git.ts';
import { textOf } from '../../../project/text.ts';
import { expose, exposeAll, kindOf, pathOf, peek } from '../../access.ts';
import type { Uncommitted } from '../../effects.ts';
import { hasGlob } from '../../glob.ts';
import { HOLE, isKnown } from '../../holes.ts';
import { parseOptions } from '../../options.ts';
import { emit, mayLookUp, type Shell } from '../../shell.ts';
import { applyDiff } from '../editors.ts';
import { mv } from '../files.ts';
import type { Program, Table } from '../program.ts';
import { discard, EVERYTHING } from './discard.ts';
import { gitPaths } from './queries.ts';

/** Each file's content costs a process, so past this many it is left to the sweep. */
const MAX_CHECKED_OUT_TEXTS = 30;

/** Brings in files as another revision has them. */
function checkOut(shell: Shell, revision: string, pathspecs: string[]): void {
  if (/^(HEAD|@|-.*)$/.test(revision) || !mayLookUp(shell, 'contents')) return;
  const paths = gitPaths(shell, [
    'diff',
    '-z',
    '--name-only',
    '--relative',
    '--no-renames',
    '--diff-filter=a',
    revision,
    '--',
    ...pathspecs,
  ]);
  for (const [index, path] of paths.entries()) {
    const bytes =
      index < MAX_CHECKED_OUT_TEXTS ? gitBytes(shell.cwd, ['cat-file', 'blob', `${revision}:./${path}`]) : undefined;
    shell.trace.disk.write(pathOf(shell, path), { text: bytes ? textOf(bytes) : HOLE, checkedOut: true });
  }
}

function switchTo(shell: Shell, branch: string | undefined, made?: 'new' | 'reset', start = 'HEAD'): void {
  if (!branch) return;
  if (made === 'reset') emit(shell, { kind: 'drop-branch', cwd: shell.cwd, branch, keeping: start });
  if (made) shell.trace.spareBranches.add(branch);
  shell.trace.branch = branch;
}

const isRevision = (shell: Shell, word: string): boolean =>
  !isKnown(word) ||
  (!hasGlob(word) && !word.startsWith(':') && !kindOf(shell, word)) ||
  (/^[\w-]+$/.test(word) && gitPaths(shell, ['rev-parse', '-q', '--verify', `${word}^{commit}`]).length > 0);

const checkout: Program = (shell, args) => {
  const options = parseOptions(args, 'b|orphan= B= f|force ours theirs m|merge p|patch conflict=');
  const { operands, separator } = options;
  const revisions = separator ?? (operands[0] !== undefined && isRevision(shell, operands[0]) ? 1 : 0);
  const revision = revisions > 0 ? operands[0] : undefined;
  const pathspecs = operands.slice(revisions);
  if (pathspecs.length === 0 || options.has('b', 'B')) {
    if (options.has('f')) discard(shell, EVERYTHING, ['staged', 'unstaged']);
    const made = options.has('B') ? 'reset' : options.has('b') ? 'new' : undefined;
    switchTo(shell, options.value('B') ?? options.value('b') ?? revision, made, revision);
  } else if (!options.has('ours', 'theirs', 'm', 'conflict')) {
    discard(shell, pathspecs, revision ? ['staged', 'unstaged'] : ['unstaged']);
    if (revision) checkOut(shell, revision, pathspecs);
  }
};

const restore: Program = (shell, args) => {
  const options = parseOptions(args, 's|source= S|staged W|worktree ours theirs m|merge');
  if ((options.has('S') && !options.has('W')) || options.has('ours', 'theirs', 'm')) return;
  discard(shell, options.operands, options.has('S') ? ['staged', 'unstaged'] : ['unstaged']);
  checkOut(shell, options.value('s') ?? 'HEAD', options.operands);
};

const rm: Program = (shell, args) => {
  const options = parseOptions(args, 'f|force n|dry-run cached');
  if (options.has('cached', 'n')) return;
  if (options.has('f')) discard(shell, options.operands, ['staged', 'unstaged']);
  if (!options.operands.every(isKnown)) shell.trace.unresolved = true;
  const isFile = (word: string): boolean => kindOf(shell, word) === 'file';
  const others = options.operands.filter((word) => !isFile(word));
  const matched =
    others.length > 0 && mayLookUp(shell, 'contents') ? gitPaths(shell, ['ls-files', '-z', '--', ...others]) : [];
  for (const word of [...options.operands.filter(isFile), ...matched]) shell.trace.disk.remove(pathOf(shell, word));
};

const stash: Program = (shell, args) => {
  const options = parseOptions(args, 'm|message= u|include-untracked a|all');
  const [verb = 'push', which] = options.separator === 0 ? ['push', ...options.operands] : options.operands;
  const { saved } = shell.trace;
  const isOwn = saved.has('stash-pushed') && (which ?? 'stash@{0}') === 'stash@{0}';
  if (verb === 'push' || verb === 'save') {
    saved.add('stash-pushed');
    // `--all` moves ignored secrets into git, where no mask knows their values.
    const named = verb === 'push' ? options.operands.slice(options.separator ?? 1) : [];
    if (options.has('a')) for (const word of named.length > 0 ? named : ['.']) exposeAll(shell, word);
    if (verb === 'save' || which === undefined) saved.add('tracked');
    if (options.has('u', 'a') && saved.has('tracked')) saved.add('untracked');
  } else if (verb === 'pop' || verb === 'apply') {
    saved.clear();
    if (verb === 'apply') saved.add('stash-applied');
  } else if (verb === 'clear' || (verb === 'drop' && !saved.has('stash-applied'))) {
    const files: Uncommitted[] = saved.has('untracked') ? ['staged', 'unstaged', 'untracked'] : ['staged', 'unstaged'];
    if (isOwn) emit(shell, { kind: 'discard', cwd: shell.cwd, pathspecs: EVERYTHING, files });
    if (verb === 'clear') emit(shell, { kind: 'drop-stash', cwd: shell.cwd });
    else if (!isOwn) emit(shell, { kind: 'drop-stash', cwd: shell.cwd, stash: which ?? 'stash@{0}' });
  }
};

const overwritingAll =
  (spec: string, ...needed: string[]): Program =>
  (shell, args) => {
    const options = parseOptions(args, spec);
    if (needed.every((name) => options.has(name))) discard(shell, EVERYTHING, ['staged', 'unstaged']);
  };

export const WORKING_TREE: Table = {
  checkout,
  restore,
  rm,
  mv: (shell, args) => (parseOptions(args, 'n|dry-run').has('n') ? '' : mv(shell, args)),
  stash,
  switch: (shell, args) => {
    const options = parseOptions(args, 'c|create|orphan= f|force|discard-changes C|force-create=');
    const [start] = options.operands;
    if (options.has('f')) discard(shell, EVERYTHING, ['staged', 'unstaged']);
    const made = options.has('C') ? 'reset' : options.has('c') ? 'new' : undefined;
    switchTo(shell, options.value('C') ?? options.value('c') ?? start, made, start);
  },
  reset: overwritingAll('hard', 'hard'),
  'read-tree': overwritingAll('reset u', 'reset', 'u'),
  'checkout-index': (shell, args) => {
    const options = parseOptions(args, 'f|force a|all prefix=');
    if (options.has('f') && !options.has('prefix'))
      discard(shell, options.has('a') ? ['.'] : options.operands, ['unstaged']);
  },
  clean: (shell, args) => {
    const options = parseOptions(args, 'e|exclude=');
    const kept = options.values('e').map((pattern) => `:(exclude,glob)**/${pattern.replace(/^\/|\/$/g, '')}`);
    const files: Uncommitted[] = options.has('X')
      ? ['ignored']
      : options.has('x')
        ? ['untracked', 'ignored']
        : ['untracked'];
    const pathspecs = options.operands.length > 0 ? options.operands : ['.'];
    discard(shell, [...pathspecs, ...kept.flatMap((pattern) => [pattern, `${pattern}/**`])], files);
  },
  worktree: (shell, args) => {
    const options = parseOptions(args, 'f|force b= B= reason=');
    const [verb, word = ''] = options.operands;
    if (verb === 'add') shell.trace.worktrees.push(pathOf(shell, word));
    if (verb !== 'remove' || !options.has('f') || kindOf(shell, word) !== 'folder') return;
    emit(shell, {
      kind: 'discard',
      cwd: pathOf(shell, word),
      pathspecs: EVERYTHING,
      files: ['staged', 'unstaged', 'untracked'],
    });
  },
  'add stage': (shell, args) => {
    const options = parseOptions(args, 'A|all f|force n|dry-run');
    // From git, anything can print or publish a file.
    if (options.has('f') && !options.has('n')) for (const word of options.operands) exposeAll(shell, word);
    if (options.operands.includes('.') || (options.has('A') && options.operands.length === 0))
      shell.trace.saved.add('index');
  },
  'hash-object': (shell, args) => {
    const options = parseOptions(args, 't= path=');
    if (options.has('w')) for (const word of options.operands) expose(shell, word);
  },
  apply: (shell, args) => {
    const options = parseOptions(args, 'p= R|reverse directory= exclude= include= cached');
    if (options.has('cached', 'directory', 'exclude', 'include')) return;
    for (const word of options.operands.length > 0 ? options.operands : ['-']) {
      applyDiff(shell, peek(shell, word), { strip: Number(options.value('p') ?? 1), reverses: options.has('R') });
    }
  },
};
