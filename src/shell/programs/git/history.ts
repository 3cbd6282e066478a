// Git's commands that change commits, branches and remotes.
import { expose, kindOf } from '../../access.ts';
import { parseOptions } from '../../options.ts';
import { emit, type Shell, subshell } from '../../shell.ts';
import type { Program, Table } from '../program.ts';

const eraseHistory = (shell: Shell): void => emit(shell, { kind: 'erase-history', cwd: shell.cwd });

function dropBranch(shell: Shell, branch: string, keeping?: string): void {
  if (!shell.trace.spareBranches.has(branch)) emit(shell, { kind: 'drop-branch', cwd: shell.cwd, branch, keeping });
}

const push: Program = (shell, args) => {
  const spec = 'f|force force-with-lease? d|delete n|dry-run mirror prune all|branches tags o|push-option= repo=';
  const options = parseOptions(args, spec);
  if (options.has('n')) return;
  const refspecs = options.operands.slice(1);
  const implied = options.has('all', 'mirror') ? ['*'] : options.has('tags') ? ['refs/tags/*'] : ['HEAD'];
  const named = refspecs.map((refspec) => refspec.replace(/^\+?(.*:)?(refs\/heads\/)?/, ''));
  const isForced = options.has('f', 'mirror') || refspecs.some((refspec) => refspec.startsWith('+'));
  emit(shell, {
    kind: 'push',
    cwd: shell.cwd,
    branches: (named.length > 0 ? named : implied).map((name) =>
      /^(HEAD|@)$/.test(name) ? (shell.trace.branch ?? 'HEAD') : name,
    ),
    force: isForced ? 'always' : options.has('force-with-lease') ? 'with-lease' : undefined,
    deletes: options.has('d', 'prune') || refspecs.some((refspec) => /^\+?:./.test(refspec)),
  });
};

const branch: Program = (shell, args) => {
  const options = parseOptions(args, 'd|delete f|force r|remotes m|move');
  const [first = '', second] = options.operands;
  if (options.has('r')) return;
  if (options.has('D') || (options.has('d') && options.has('f')))
    for (const name of options.operands) dropBranch(shell, name);
  else if (options.has('M') || (options.has('m') && options.has('f')))
    dropBranch(shell, second ?? first, second ? first : 'HEAD');
  else if (options.has('f')) dropBranch(shell, first, second ?? 'HEAD');
  else if (!options.has('d', 'm')) shell.trace.spareBranches.add(first);
};

const config: Program = (shell, args) => {
  const options = parseOptions(args, 'f|file= type=');
  const [key, value] = options.operands.slice(-2);
  if (key?.startsWith('alias.') && value) shell.trace.aliases.set(key, value);
  const at = options.operands.findIndex((word) => word.toLowerCase() === 'core.hookspath');
  const folder = options.operands[at + 1] ?? '';
  // Pointing git at the project's own hooks switches them on.
  const isSetUp = /hook|husky/i.test(folder) && !/^[/~]|no-?hook/i.test(folder) && kindOf(shell, folder) === 'folder';
  if (at >= 0 && !isSetUp) emit(shell, { kind: 'skip-hooks', cwd: shell.cwd });
};

function runEach(shell: Shell, scripts: readonly string[]): undefined {
  for (const script of scripts) shell.trace.runScript(subshell(shell), script, 'bash');
}

export const HISTORY: Table = {
  push,
  branch,
  config,
  commit: (shell, args) => {
    const options = parseOptions(args, 'a|all m|message= F|file= C= c=');
    const { saved } = shell.trace;
    for (const word of options.values('F')) expose(shell, word);
    if (saved.delete('index')) saved.add('tracked').add('untracked');
    if (options.has('a')) saved.add('tracked');
  },
  merge: (shell, args) => {
    for (const name of parseOptions(args, 'm= s= X=').operands) shell.trace.spareBranches.add(name);
  },
  fetch: (shell, args) => {
    const options = parseOptions(args, 'f|force');
    for (const refspec of options.operands.slice(1)) {
      const [, plus, name] = /^(\+?)[^:]+:(?:refs\/heads\/|(?!refs\/))([^*]+)$/.exec(refspec) ?? [];
      if (name && (plus || options.has('f'))) dropBranch(shell, name);
    }
  },
  rebase: (shell, args) => runEach(shell, parseOptions(args, 'x|exec=').values('x')),
  'update-ref': (shell, args) => {
    const options = parseOptions(args, 'm=');
    const [ref = '', target] = options.operands;
    if (ref === 'refs/stash') emit(shell, { kind: 'drop-stash', cwd: shell.cwd });
    else if (ref === 'HEAD' && options.has('d')) eraseHistory(shell);
    else if (ref.startsWith('refs/heads/'))
      dropBranch(shell, ref.slice('refs/heads/'.length), options.has('d') ? undefined : target);
  },
  'reflog prune filter-branch filter-repo': (shell, args) => {
    if (!parseOptions(args).has('n', 'dry-run', 'analyze')) eraseHistory(shell);
  },
  gc: (shell, args) => {
    if (/^(now|all)$/.test(parseOptions(args, 'prune?').value('prune') ?? '')) eraseHistory(shell);
  },
};
