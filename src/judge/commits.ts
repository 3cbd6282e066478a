// A forbidden change that a call commits or stashes would later come back as git's doing, so it is judged and remembered.
import type { Change, Verdict } from '../guards/guard.ts';
import { changedBetween, textsAt } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import { textIn } from '../snapshot/compare.ts';
import { type Difference, holds, lacksRemoved, type Text } from '../snapshot/differences.ts';
import { isOutcome, type Rejected, rejectedIn } from '../snapshot/git-arrivals.ts';
import type { GitMark } from '../snapshot/git-mark.ts';
import { namedSteps, ownSteps, stagedSteps } from '../snapshot/git-steps.ts';
import type { Snapshot } from '../snapshot/store.ts';
import { contentHash, listQuarantine, pardon } from '../state/quarantine.ts';

export interface Committed extends Rejected {
  /** The file as the commit or stash has it. */
  text: Text;
  verdict: Verdict;
}

interface Span {
  mark: GitMark;
  /** The guarded files at the mark, and now. */
  before: Snapshot;
  after: Snapshot;
  command: string;
}

/** What the commits and stashes since the mark do to guarded files, where `objection` refuses it. */
export function forbiddenCommits(
  project: Project,
  { mark, before: snapshot, after, command }: Span,
  objection: (change: Change) => Verdict | undefined,
): Committed[] {
  const steps = [...ownSteps(project, mark), ...stagedSteps(project, mark)];
  const named = steps.length > 0 ? namedSteps(project, mark, command) : [];
  const found = steps.flatMap((step) => {
    const paths = changedBetween(project, ...step).filter(
      (path) => snapshot.files.get(path)?.[1] && !mark.waiting?.includes(path),
    );
    const textAt = textsAt(project, [step, ...named].flat(), paths);
    return paths.flatMap((path): Committed[] => {
      const differenceOf = ([base, theirs]: readonly [string, string]): Difference => [
        textAt(base, path),
        textAt(theirs, path),
      ];
      const [base, text] = differenceOf(step);
      const before = textIn(project, snapshot, path);
      // The commit records what the working tree had already, or an earlier draft of that which was staged.
      if (holds(before, [base, text])) return [];
      if (textIn(project, after, path) === before && lacksRemoved(before, [base, text])) return [];
      const change = { path, before: base, after: text };
      const verdict = objection(change) && objection({ path, before, after: text });
      // A range that is named after the commit has been made can take in that very commit.
      const brought = named.filter((other) => !other.includes(step[1])).map(differenceOf);
      if (!verdict || isOutcome(project, change, brought)) return [];
      return [{ path, step, inGit: contentHash(text), text, verdict }];
    });
  });
  return [...new Map(found.map((one) => [`${one.inGit} ${one.path}`, one])).values()];
}

/** A rejected change that stands in the working tree after all is one that the user made or allowed. */
export function pardonStanding(project: Project, snapshot: Snapshot, except: readonly string[] = []): void {
  const entries = listQuarantine(project).filter(
    ({ inGit, path }) => inGit !== undefined && !except.includes(path) && snapshot.files.get(path)?.[1],
  );
  const rejected = rejectedIn(project, entries);
  for (const path of new Set(entries.map((entry) => entry.path))) {
    for (const entry of rejected(path, textIn(project, snapshot, path))) pardon(project, entry);
  }
}
