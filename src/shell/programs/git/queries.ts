// Git's commands that only look.
import { join } from 'node:path';
import { readText } from '../../../project/files.ts';
import { gitList } from '../../../project/git.ts';
import { findUp, repositoryAt } from '../../../project/project.ts';
import { exposeAll, exposeIfFile, pathOf, write } from '../../access.ts';
import { asLines, HOLE, isKnown, UNORDERED } from '../../holes.ts';
import { type Options, parseOptions } from '../../options.ts';
import { emit, markOpaque, mayLookUp, type Shell, spend, subshell } from '../../shell.ts';
import type { Program, Table } from '../program.ts';

const topOf = ({ cwd }: Shell): string => (isKnown(cwd) && findUp(cwd, repositoryAt)?.top) || HOLE;

/** The output of the commands that print the current branch, where `words` is one. */
export function currentBranch({ cwd, trace }: Shell, words: readonly string[]): string | undefined {
  if (!/^(branch --show-current|rev-parse --abbrev-ref HEAD|symbolic-ref --short HEAD)$/.test(words.join(' ')))
    return undefined;
  const repository = isKnown(cwd) ? findUp(cwd, repositoryAt) : undefined;
  const head = repository && readText(join(repository.dir, 'HEAD'));
  return `${trace.branch ?? head?.match(/^ref: refs\/heads\/(.+)/)?.[1] ?? HOLE}\n`;
}

/** Asks the real git for paths, with patterns in pathspecs as the command would have them. */
export function gitPaths(shell: Shell, args: readonly string[]): string[] {
  spend(shell, 500);
  const isUsable = isKnown(shell.cwd + args.join('')) && !args.join('').includes('\0');
  return isUsable ? gitList(shell.cwd, ['--no-literal-pathspecs', ...args]) : [];
}

const SUMMARIES = [
  'stat',
  'numstat',
  'shortstat',
  'name-only',
  'name-status',
  'quiet',
  's',
  'no-patch',
  'l',
  'c',
  'e',
  't',
];
const SHOWING = 'output= S= G= n= L= U? M? C? B? O? ext-diff open-files-in-pager? grep= author= format? pretty?';

/** Shows the content of the files that it names, where `shows` says so. */
const showing =
  (shows: (options: Options) => boolean, { skip = 0 } = {}): Program =>
  (shell, args) => {
    const options = parseOptions(args, SHOWING);
    if (options.has('ext-diff', 'O', 'open-files-in-pager')) markOpaque(shell);
    if (options.has('output')) write(shell, options.value('output') ?? '', HOLE);
    if (options.has('name-only') && shell.command.includes('diff') && mayLookUp(shell, 'listings')) {
      return asLines(
        gitPaths(shell, [
          'diff',
          '-z',
          ...args.filter((arg) => /^[^-]|^--(name-only|cached|staged|diff-filter=\w+)?$/.test(arg)),
        ]),
      );
    }
    if (options.has(...SUMMARIES) || !shows(options)) return HOLE;
    for (const word of options.operands.slice(skip)) {
      const [, path] = /^(?::\d|[^:]*):(.+)/.exec(word) ?? [];
      if (options.has('no-index')) exposeAll(shell, word);
      else if (!path) exposeIfFile(shell, word);
      else emit(shell, { kind: 'read', file: /^\.\.?\//.test(path) ? pathOf(shell, path) : join(topOf(shell), path) });
    }
    return HOLE;
  };

const listFiles: Program = (shell, args) => {
  const { names, operands } = parseOptions(args);
  const isPlain = names.every((name) => /^([zcomd]|cached|others|modified|deleted|exclude-standard)$/.test(name));
  if (isPlain && mayLookUp(shell, 'listings')) return asLines(gitPaths(shell, ['ls-files', '-z', ...args])) + UNORDERED;
  return asLines((operands.length > 0 ? operands : [HOLE]).map((pattern) => `./${HOLE}/${pattern}`));
};

const status: Program = (shell, args) => {
  const { names, operands } = parseOptions(args, 'porcelain? s|short u|untracked-files?');
  const isShort = names.some((name) => name !== 'u') && names.every((name) => /^(porcelain|s|u)$/.test(name));
  if (!isShort || !mayLookUp(shell, 'listings')) return HOLE;
  return asLines(gitPaths(shell, ['status', '--porcelain', '-z', '--no-renames', '--', ...operands])) + UNORDERED;
};

export const QUERIES: Table = {
  'show diff blame annotate cat-file diff-tree diff-index diff-files': showing(() => true),
  'log whatchanged': showing((options) => options.has('p', 'u', 'patch', 'L')),
  grep: (shell, args) =>
    args.includes('--no-index') && !args.some((arg) => /^(--exclude-standard|-O|--open)/.test(arg))
      ? shell.trace.runProgram(subshell(shell), ['grep', '-r', ...args.filter((arg) => arg !== '--no-index')])
      : showing(() => true, { skip: 1 })(shell, args),
  'ls-files': listFiles,
  'rev-parse': (shell, args) => (args.join(' ') === '--show-toplevel' ? `${topOf(shell)}\n` : HOLE),
  status,
  'shortlog describe rev-list ls-tree ls-remote merge-base name-rev show-ref show-branch for-each-ref': () => HOLE,
  'check-ignore check-attr check-ref-format count-objects cherry range-diff var version help verify-commit': () => HOLE,
};

const lists = (options: Options, ...changes: string[]): boolean =>
  !options.has(...changes) &&
  (options.operands.length === 0 || options.has('l', 'list', 'contains', 'merged', 'no-merged', 'points-at'));
const startsWith =
  (verbs: RegExp) =>
  ({ operands }: Options): boolean =>
    verbs.test(operands[0] ?? '');

/** Commands that look or change, depending on their arguments. */
const LOOKS_WHEN: Record<string, (options: Options) => boolean> = {
  branch: (options) => lists(options, 'd', 'D', 'delete', 'u', 'set-upstream-to', 'unset-upstream', 'edit-description'),
  tag: (options) => lists(options, 'd', 'delete'),
  stash: startsWith(/^(list|show)$/),
  remote: startsWith(/^(|show|get-url)$/),
  worktree: startsWith(/^list$/),
  submodule: startsWith(/^(|status|summary)$/),
  notes: startsWith(/^(|list|show)$/),
  reflog: startsWith(/^(?!expire|delete|drop)/),
  'symbolic-ref': (options) => options.operands.length === 1 && !options.has('d', 'delete'),
  config: (options) =>
    options.has('get', 'get-all', 'get-regexp', 'l', 'list') ||
    /^(get|list)$/.test(options.operands[0] ?? '') ||
    (options.operands.length === 1 && !options.names.some((name) => /^(unset|remove)/.test(name))),
  clean: (options) => options.has('n', 'dry-run'),
  apply: (options) => options.has('check', 'stat', 'numstat') && !options.has('apply'),
};

export const isQuery = (verb: string, args: readonly string[]): boolean =>
  Object.hasOwn(LOOKS_WHEN, verb) && Boolean(LOOKS_WHEN[verb]?.(parseOptions(args, 'e= sort= format=')));
