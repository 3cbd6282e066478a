// Git's commands that deal with other repositories.
import { basename } from 'node:path';
import { pathOf } from '../../access.ts';
import { isKnown } from '../../holes.ts';
import { parseOptions } from '../../options.ts';
import { emit, type Shell } from '../../shell.ts';
import type { Program, Table } from '../program.ts';
import { dropBranch } from './history.ts';

const keyOf = (repository: string, remote: string): string => `${repository} remote.${remote}`;

/** Undefined for an address, or a remote's name. */
const folderAt = (shell: Shell, word: string): string | undefined =>
  /^(\.{0,2}|[a-z]:)[\\/]|^[\w.-]+\.git$/i.test(word) && isKnown(word) ? pathOf(shell, word) : undefined;

function addRemote(shell: Shell, repository: string, name: string, address: string): void {
  shell.trace.gitSettings.set(keyOf(repository, name), folderAt(shell, address) ?? '');
}

const push: Program = (shell, args) => {
  const spec = 'f|force force-with-lease? d|delete n|dry-run mirror prune all|branches tags o|push-option= repo=';
  const options = parseOptions(args, spec);
  if (options.has('n')) return;
  const [remote = 'origin', ...refspecs] = options.operands;
  const implied = options.has('all', 'mirror') ? ['*'] : options.has('tags') ? ['refs/tags/*'] : ['HEAD'];
  const named = refspecs.map((refspec) => refspec.replace(/^\+?(.*:)?(refs\/heads\/)?/, ''));
  const isForced = options.has('f', 'mirror') || refspecs.some((refspec) => refspec.startsWith('+'));
  emit(shell, {
    kind: 'push',
    cwd: shell.cwd,
    folder: folderAt(shell, remote) ?? shell.trace.gitSettings.get(keyOf(shell.cwd, remote)),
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
  remote: (shell, args) => {
    const [verb, name = '', address = ''] = parseOptions(args).operands;
    if (verb === 'add' || verb === 'set-url') addRemote(shell, shell.cwd, name, address);
  },
};
