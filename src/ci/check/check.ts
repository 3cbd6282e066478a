// The third door: a branch is judged by its base's policy, whoever wrote it.
import type { Verdict } from '../../guards/guard.ts';
import { ownPart, pathClasses } from '../../policy/classes.ts';
import { DEFAULT_POLICY } from '../../policy/defaults.ts';
import { type Matcher, matcher } from '../../policy/patterns.ts';
import { MAX_FILE_BYTES } from '../../project/files.ts';
import { mergeBase, mustGitList, resolveCommit } from '../git.ts';
import { openBase } from './base.ts';
import { changedEntries, type Entry, readChanges } from './diff.ts';
import { committedVerdicts } from './verdicts.ts';

export interface Allowance {
  patterns: string[];
  /** Who or what allowed it, as the report says. */
  by: string;
}

export interface CheckOptions {
  base: string;
  /** The commit to judge. Without one it is the working tree. */
  head?: string;
  /** The commit from which changes count, in place of the merge base. */
  since?: string;
  allowances?: Allowance[];
}

export interface Finding extends Pick<Verdict, 'rule' | 'line' | 'what' | 'why'> {
  /** Only an error fails the check. */
  level: 'error' | 'warning' | 'allowed';
  path: string;
  /** What a project rule says to do instead. */
  fix?: string;
  allowedBy?: string;
}

/** This is also the `--json` output. */
export interface CheckReport {
  format: 1;
  passed: boolean;
  base: string;
  mergeBase: string;
  head: string;
  /** Whether work that is in no commit yet was judged too. */
  uncommitted: boolean;
  /** What stands before each finding's path, from the top of the repository. */
  folder: string;
  policy: 'base' | 'default';
  files: number;
  findings: Finding[];
}

/** A guard speaks of an attempt. On a branch the change has been made. */
const asDone = (what: string): string =>
  what
    .replace(/^(Creat|Chang|Delet)ing (.*) is refused\.$/s, (_, verb, path) => `${path} was ${verb.toLowerCase()}ed.`)
    .replace(/ would be (?=changed|deleted)/, ' was ')
    .replace(/^(The tests in .*) cannot be changed\.$/s, '$1 were changed.');

/** Nobody is there to ask, so a verdict that would ask is an error. */
function toFinding({ decision, rule, path = '', line, what, why, instead }: Verdict, allowances: Allowance[]): Finding {
  // The advice of the other guards is written for an agent in a session.
  const finding = { rule, path, line, what: asDone(what), why, fix: rule === 'rules/forbidden' ? instead : undefined };
  if (decision === 'warn') return { level: 'warning', ...finding };
  const allowedBy = allowances.find(({ patterns }) => matcher(patterns)(path))?.by;
  return { level: allowedBy ? 'allowed' : 'error', ...finding, allowedBy };
}

const warning = (rule: string, path: string, what: string, why: string): Finding => ({
  level: 'warning',
  rule,
  path,
  what,
  why,
});

const tooLarge = (path: string): Finding =>
  warning(
    'check/too-large',
    path,
    `${path} is larger than ${MAX_FILE_BYTES >> 20} MB, the most that Belay reads.`,
    'It was judged by its path, and not by its content.',
  );

const unignoredSecret = ({ path }: Entry): Finding =>
  warning('check/secret-not-ignored', path, `${path} is a secret that git does not ignore.`, 'Add it to .gitignore.');

/** A secret that one commit adds and a later one deletes is in no diff, and is published all the same. */
function secretsInHistory(root: string, range: string, isSecret: Matcher, entries: Entry[]): Finding[] {
  const args = ['log', '-z', '--format=', '--name-only', '--no-renames', '--relative', '--diff-filter=A', range, '--'];
  return [...new Set(mustGitList(root, args))]
    .filter((path) => isSecret(path) && !entries.some((entry) => entry.path === path && entry.after))
    .map((path) =>
      warning(
        'check/secret-in-history',
        path,
        `${path} was committed on this branch and then deleted.`,
        'The earlier commit still holds it: replace its credentials.',
      ),
    );
}

export function checkBranch(cwd: string, options: CheckOptions): CheckReport {
  const { project, folder, commit: base, installed, policy: ownPolicy } = openBase(cwd, options.base);
  const { root } = project;
  const head = resolveCommit(root, options.head ?? 'HEAD');
  const from = options.since ?? mergeBase(root, base, head);
  const to = options.head === undefined ? undefined : head;
  const policy = ownPolicy ?? DEFAULT_POLICY;
  const classes = pathClasses(policy);

  const entries = changedEntries(root, from, to);
  const isLocalSecret = ({ path, untracked }: Entry): boolean => Boolean(untracked) && classes.secret(path);
  const judged = entries.filter((entry) => !isLocalSecret(entry) && (installed || !ownPart(entry.path)));
  const { changes, oversized } = readChanges(root, judged, classes.secret);
  const findings = [
    ...committedVerdicts({ project, policy, classes, from, to }, changes).map((verdict) =>
      toFinding(verdict, options.allowances ?? []),
    ),
    ...oversized.map(tooLarge),
    ...entries.filter(isLocalSecret).map(unignoredSecret),
    ...secretsInHistory(root, `${from}..${head}`, classes.secret, judged),
  ];
  return {
    format: 1,
    passed: findings.every(({ level }) => level !== 'error'),
    base,
    mergeBase: from,
    head,
    uncommitted: !to && changedEntries(root, head).length > 0,
    folder,
    policy: ownPolicy ? 'base' : 'default',
    files: entries.length,
    findings,
  };
}
