// Git's commands that change commits and branches.
import { expose, kindOf } from '../../access.ts';
import { parseOptions } from '../../options.ts';
import { emit, type Shell, subshell } from '../../shell.ts';
import type { Program, Table } from '../program.ts';

const eraseHistory = (shell: Shell): void => emit(shell, { kind: 'erase-history', cwd: shell.cwd });

export function dropBranch(shell: Shell, branch: string, keeping?: string): void {
  if (!shell.trace.spareBranches.has(branch)) emit(shell, { kind: 'drop-branch', cwd: shell.cwd, branch, keeping });
}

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
  if (value && /^(remote|url|branch)\./.test(key ?? '')) shell.trace.remotes.clear();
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
