import { textsAt } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import { type Difference, merge, type Text } from './differences.ts';
import { waitingSteps } from './git-mark.ts';
import type { Passage } from './git-steps.ts';

/**
 * Each file without the agent's work. HEAD has all that git has committed, by whatever route. Going back through the
 * turn, the agent's commits are taken out of that, and others' uncommitted work is put in, last of all what the
 * file held beyond `head`, the commit that the turn began on.
 */
export function baselines(
  project: Project,
  { head = '', history = [] }: { head?: string; history?: readonly Passage[] },
  paths: readonly string[],
): (path: string, uncommitted: Text | undefined) => Text {
  const passages = [...history, ...waitingSteps(project).map((step): Passage => ({ step, way: 'brought' }))].reverse();
  const revisions = ['HEAD', head, ...passages.flatMap(({ step }) => step)].filter(Boolean);
  const textAt = textsAt(project, project.git ? revisions : [], paths);
  const apply = (text: Text, [base, theirs]: Difference, conflicts: '--theirs' | '--union'): Text =>
    base === theirs ? text : merge(project, text, [base, theirs], conflicts);
  return (path, uncommitted) => {
    let text = textAt('HEAD', path);
    for (const { step, way } of passages) {
      const [base, theirs] = [textAt(step[0], path), textAt(step[1], path)];
      if (way === 'brought') text = apply(text, [base, theirs], '--union');
      // With no such file at HEAD, the commit is on another branch.
      else if (text !== null || theirs === null) text = apply(text, [theirs, base], '--theirs');
    }
    return uncommitted === undefined ? text : apply(text, [textAt(head, path), uncommitted], '--union');
  };
}
