// What git has done since a mark, as the differences that it applied.
import { git } from '../project/git.ts';
import type { Project } from '../project/project.ts';
import { type GitMark, type Move, mergeStep, movesSince, type Step, stashesOf } from './git-mark.ts';

/** Git knows the empty tree without storing it. Its name depends on the repository's hash function. */
const emptyTreeBeside = (id: string): string =>
  id.length === 40
    ? '4b825dc642cb6eb9a060e54bf8d69288fbee4904'
    : '6ef19b41225c5369f1c104d45d8d85efa9b057b53b14b4b9b939dd74decc5321';

/** Each stash or picked commit costs a look-up for every changed file. */
const MAX_STASHES = 10;
const MAX_PICKED = 50;

const BRINGS_IN = /^(checkout|merge|(initial )?pull|rebase|cherry-pick|revert|reset|commit \((merge|cherry-pick)\))/;
const FINISHES = /^(commit \((merge|cherry-pick)\)|[^:]*\(continue\))/;

const stepOf = ({ from, to }: Move): Step => [/^0+$/.test(from) ? emptyTreeBeside(to) : from, to];

/** A stash's third parent holds its untracked files. */
const stashSteps = (stash: string): Step[] => [
  [`${stash}^`, stash],
  [emptyTreeBeside(stash), `${stash}^3`],
];

const newStashes = (project: Project, mark: GitMark): string[] =>
  stashesOf(project).filter((stash) => !mark.stashes.includes(stash));

/** The commit that ends an operation which was waiting at the mark brings nothing: it records the working tree. */
const isOwn = ({ waiting }: GitMark, { action }: Move, index: number): boolean =>
  !BRINGS_IN.test(action) || (waiting !== undefined && index === 0 && FINISHES.test(action));

/** Commits of the agent's own content. */
export const ownCommits = (project: Project, mark: GitMark): Step[] =>
  movesSince(project, mark)
    .filter((move, index) => isOwn(mark, move, index))
    .map(stepOf);

/** The same, and its stashes. */
export const ownSteps = (project: Project, mark: GitMark): Step[] => [
  ...ownCommits(project, mark),
  ...newStashes(project, mark).map((stash): Step => [`${stash}^`, stash]),
];

/** A stash's second parent holds what was staged. */
export const stagedSteps = (project: Project, mark: GitMark): Step[] =>
  newStashes(project, mark).map((stash): Step => [`${stash}^`, `${stash}^2`]);

/** Moves of HEAD to what git already had. Of a merge commit made by hand, only the merged side counts. */
export function moveSteps(project: Project, mark: GitMark): Step[] {
  return movesSince(project, mark)
    .filter((move, index) => !isOwn(mark, move, index))
    .flatMap((move) =>
      move.action.startsWith('commit (merge)') ? mergeStep(project, move.from, `${move.to}^2`) : [stepOf(move)],
    );
}

/** Stashing takes changes out of the tree, or all but the staged ones, and any earlier stash may have been applied to it. */
export function stashingSteps(project: Project, mark: GitMark): Step[] {
  const takenOut = newStashes(project, mark).flatMap(stashSteps);
  return [
    ...takenOut.map(([base, theirs]): Step => [theirs, base]),
    ...stagedSteps(project, mark),
    ...mark.stashes.slice(-MAX_STASHES).flatMap(stashSteps),
  ];
}

/** A squash merge, or a pick or revert with `-n`, leaves no trace in the reflog, so the command is read for it. */
export function namedSteps(project: Project, mark: GitMark, command: string): Step[] {
  const operations = command.matchAll(/\bgit\s+(?:-[cC]\s+\S+\s+|--\S+\s+)*(merge|cherry-pick|revert)\s([^;&|\n]*)/g);
  return [...operations].flatMap(([, operation, rest = '']) => {
    const words = rest.replace(/['"]/g, '').split(/\s+/);
    if (!words.some((word) => ['--squash', '-n', '--no-commit'].includes(word))) return [];
    const head = ownCommits(project, mark).at(-1)?.[0] ?? 'HEAD';
    const revisions = words.filter((word) => /^\w[\w./~^@-]*$/.test(word)).slice(0, 10);
    return revisions.flatMap((word): Step[] => {
      const most = `--max-count=${word.includes('..') ? MAX_PICKED : 1}`;
      const commits = git(project.root, ['rev-list', most, word.replace(/\bHEAD\b/g, head), '--'])?.match(/\w+/g) ?? [];
      if (operation === 'merge') return commits.flatMap((commit) => mergeStep(project, head, commit));
      if (operation === 'revert') return commits.map((commit) => [commit, `${commit}^`]);
      return commits.reverse().map((commit) => [`${commit}^`, commit]);
    });
  });
}

/** A difference that went into a commit of the agent's, or that git put into the working tree with no commit. */
export interface Passage {
  step: Step;
  way: 'committed' | 'brought';
}

/** What one call adds to the turn's history, oldest first. A stash is others' work if it is among `olderStashes`. */
export function passagesSince(
  project: Project,
  mark: GitMark,
  command: string,
  olderStashes: () => readonly string[],
): Passage[] {
  const moves = movesSince(project, mark);
  const applied = [...command.matchAll(/\bstash\s+(?:pop|apply|branch)\b(?:[^;&|\n]*?[{\s](\d+)\b)?/g)]
    .flatMap(([, index = 0]) => mark.stashes.at(-1 - Number(index)) ?? [])
    .filter((stash) => olderStashes().includes(stash));
  // Any reset but a hard one leaves in the working tree what it takes out of HEAD.
  const keepsFiles = /\breset\b(?![^;&|\n]*--(hard|keep|merge))/.test(command);
  const brought = [
    ...(moves[0] && isOwn(mark, moves[0], 0) ? (mark.pending ?? []) : []),
    ...applied.flatMap(stashSteps),
    ...namedSteps(project, mark, command),
  ];
  return [
    ...brought.map((step): Passage => ({ step, way: 'brought' })),
    ...moves.flatMap((move, index): Passage[] => {
      if (isOwn(mark, move, index)) return [{ step: stepOf(move), way: 'committed' }];
      return keepsFiles && move.action.startsWith('reset') ? [{ step: [move.to, move.from], way: 'brought' }] : [];
    }),
  ];
}
