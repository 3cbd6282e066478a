// Answers the guards' questions, so that they need no input or output of their own.
import { join } from 'node:path';
import { type Change, type Context, UNKNOWN, type Verdict } from '../guards/guard.ts';
import { GUARDS } from '../guards/index.ts';
import { lstat, readText } from '../project/files.ts';
import { gitList, textsAt } from '../project/git.ts';
import type { Project } from '../project/project.ts';

/** The files as they are apart from a batch of changes. */
export type Tree = Pick<Context, 'exists' | 'read' | 'sourcesContaining'>;

/** More files than this holding one text make it too common to have been moved. */
const MAX_SOURCES = 50;

export function workingTree(project: Project, lastCommit: string | null = 'HEAD'): Tree {
  const read = (path: string): string | null => readText(join(project.root, path));
  const grep = (text: string, where: string): string[] =>
    project.git ? gitList(project.root, ['grep', '-zlIF', '-e', text, where, '--', '.']).slice(0, MAX_SOURCES) : [];
  return {
    read,
    exists: (path) => lstat(join(project.root, path)) !== undefined,
    sourcesContaining(text) {
      const committed = lastCommit ? grep(text, lastCommit).map((name) => name.slice(lastCommit.length + 1)) : [];
      const textAt = textsAt(project, [lastCommit ?? ''], committed);
      return [
        ...committed.map((path) => ({ path, text: textAt(lastCommit ?? '', path) ?? '' })),
        ...grep(text, '--untracked').map((path) => ({ path, text: read(path) ?? '' })),
      ];
    },
  };
}

/** `tree` with the batch applied. It may hold the batch already, as it does after a command has run. */
export function withBatch(tree: Tree, batch: readonly Change[]): Tree & Pick<Context, 'batch'> {
  const changes = new Map(batch.map((change) => [change.path, change]));
  return {
    batch,
    exists: (path) => (changes.has(path) ? changes.get(path)?.after !== null : tree.exists(path)),
    read(path) {
      const after = changes.get(path)?.after;
      return after === undefined || after === UNKNOWN ? tree.read(path) : after;
    },
    sourcesContaining: (text) =>
      tree.sourcesContaining(text).flatMap((source) => {
        const change = changes.get(source.path);
        if (!change || source.text !== change.after) return [source];
        return typeof change.before === 'string' && change.before.includes(text)
          ? [{ ...source, text: change.before }]
          : [];
      }),
  };
}

/** Every guard's verdict on every change of the context's batch. */
export const runGuards = (context: Context): Verdict[] =>
  context.batch.flatMap((change) => GUARDS.flatMap((guard) => guard(change, context) ?? []));
