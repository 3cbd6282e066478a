// Git's commands that deal with other repositories.
import { basename } from 'node:path';
import { pathOf } from '../../access.ts';
import { isKnown } from '../../holes.ts';
import { parseOptions } from '../../options.ts';
import { emit, type Shell } from '../../shell.ts';
import type { Program, Table } from '../program.ts';
import { dropBranch } from './history.ts';
import { gitPaths } from './queries.ts';

const keyOf = (repository: string, name: string): string => `${repository} ${name}`;

/** Undefined for an address, or a remote's name. */
const folderAt = (shell: Shell, word: string): string | undefined =>
  /^(\.{0,2}|[a-z]:)[\\/]|^[\w.-]+\.git$/i.test(word) && isKnown(word) ? pathOf(shell, word) : undefined;

/** Once the command names a remote elsewhere, any push may reach that one. */
function addRemote(shell: Shell, repository: string, name: string, address: string): void {
  const folder = folderAt(shell, address);
  if (folder) shell.trace.remotes.set(keyOf(repository, name), folder);
  else shell.trace.remotes.clear();
}

const remote: Program = (shell, args) => {
  const options = parseOptions(args, 'add delete');
  const [verb, name = '', address = ''] = options.operands;
  if (verb !== 'add' && verb !== 'set-url') return;
  // `add` fails where the name is taken, and these options leave the remote its other addresses.
  const keepsOld =
    verb === 'add'
      ? folderAt(shell, address) && gitPaths(shell, ['config', '-z', '--get', `remote.${name}.url`]).length > 0
      : options.has('add', 'delete');
  addRemote(shell, shell.cwd, name, keepsOld ? '' : address);
};

const push: Program = (shell, args) => {
  const spec = 'f|force force-with-lease? d|delete n|dry-run mirror prune all|branches tags o|push-option= repo=';
  const options = parseOptions(args, spec);
  if (options.has('n')) return;
  const [target = options.value('repo') ?? 'origin', ...refspecs] = options.operands;
  const implied = options.has('all', 'mirror') ? ['*'] : options.has('tags') ? ['refs/tags/*'] : ['HEAD'];
  const named = refspecs.map((refspec) => refspec.replace(/^\+?(.*:)?(refs\/heads\/)?/, ''));
  const isForced = options.has('f', 'mirror') || refspecs.some((refspec) => refspec.startsWith('+'));
  emit(shell, {
    kind: 'push',
    cwd: shell.cwd,
    folder: folderAt(shell, target) ?? shell.trace.remotes.get(keyOf(shell.cwd, target)),
    branches: (named.length > 0 ? named : implied).map((name) =>
      /^(HEAD|@)$/.test(name) ? (shell.trace.branch ?? 'HEAD') : name,
    ),
    force: isForced ? 'always' : options.has('force-with-lease') ? 'with-lease' : undefined,
    deletes: options.has('d', 'prune') || refspecs.some((refspec) => /^\+?:./.test(refspec)),
  });
};

export const REMOTES: Table = {
  push,
  fetch: (shell, args) => {
    const options = parseOptions(args, 'f|force');
    for (const refspec of options.operands.slice(1)) {
      const [, plus, name] = /^(\+?)[^:]+:(?:refs\/heads\/|(?!refs\/))([^*]+)$/.exec(refspec) ?? [];
      if (name && (plus || options.has('f'))) dropBranch(shell, name);
    }
  },
  clone: (shell, args) => {
    const [address = '', folder = basename(address, '.git')] = parseOptions(args, 'b|branch= depth= c=').operands;
    addRemote(shell, pathOf(shell, folder), 'origin', address);
  },
  remote,
};
