// The state of a shell that runs a command in thought only.
import type { Function as Definition } from 'unbash';
import type { Disk } from './disk.ts';
import type { Action, Effect } from './effects.ts';
import { LimitExceeded, MAX_DEPTH, MAX_STEPS } from './limits.ts';

export type Dialect = 'bash' | 'powershell' | 'cmd';

/** What the analysis needs to know of the machine. */
export interface Host {
  home: string;
  temp: string;
  env: Readonly<Record<string, string | undefined>>;
  isSecret(file: string): boolean;
  /** The project's secret files that hold credentials, each with those. */
  credentials(): { file: string; values: string[] }[];
  createdByAgent(file: string): boolean;
  /** Whether a folder is the project's or a temporary one. No other tree is walked. */
  mayWalk(folder: string): boolean;
  /** The files in a folder at any depth, without ignored build output. */
  filesUnder(folder: string): string[];
}

/** The costly look-ups. `scripts` are the agent's own whose course cannot be told, read as if every line ran. */
export type Looks = Partial<Record<'contents' | 'listings' | 'scripts', boolean>>;

/** What all the shells and programs of one command share. */
export interface Trace {
  host: Host;
  disk: Disk;
  effects: Effect[];
  /** What this pass looks up. The first looks up nothing, and notes in `wanted` what it went without. */
  looks: Looks;
  wanted: Looks;
  /** A program has run that may do more than its effects say. */
  opaque: boolean;
  /** A program has run whose effects change files, even if they cancel out or nothing matched. */
  changes: boolean;
  /** A write or a delete had a target that is not known. */
  unresolved: boolean;
  detaches: boolean;
  /** Secret files that were loaded into the environment. */
  loaded: string[];
  /** For each `find` that was not walked, whether it lists a file. */
  finds: ((file: string) => boolean)[];
  /** Secret files in which a search of a folder matched a credential. */
  found: string[];
  /** Since that search, the command may have come to end in failure, and then its output cannot be masked. */
  mayFail: boolean;
  /** What was sent to standard error, which reaches the terminal past any pipe. */
  errors: string[];
  /** What `trap` has put off until the end. Each returns its output. */
  traps: (() => string)[];
  /** The content of each process substitution, by its path. */
  pipes: Map<string, string>;
  /** Git's operations so far that put uncommitted work in a safe place. */
  saved: Set<'index' | 'tracked' | 'untracked' | 'stash-pushed' | 'stash-applied'>;
  /** The branch that the command has switched to, and those that it has made or merged. */
  branch?: string;
  spareBranches: Set<string>;
  /** Git's aliases, as far as the command has set or used them. */
  aliases: Map<string, string | undefined>;
  /** The folders that the command has made the remotes of a repository. */
  remotes: Map<string, string>;
  /** The worktrees that it has added. */
  worktrees: string[];
  /** A `return`, `break` or `continue` has been met, which may have led past any later jump. */
  mayHaveJumped: boolean;
  steps: number;
  depth: number;
  /** Programs run scripts and scripts run programs; these two keep the imports one-way. Both return the output. */
  runProgram(shell: Shell, words: readonly string[]): string;
  runScript(shell: Shell, script: string, dialect: Dialect): string;
}

export interface Shell {
  trace: Trace;
  cwd: string;
  /** Where the shell really is after a `cd` that is bound to fail. */
  strandedIn?: string;
  folderStack: string[];
  /** A scalar is an array of one. The positional parameters are the array `@`. */
  variables: Map<string, readonly string[]>;
  functions: Map<string, Definition['body']>;
  /** Standard input, which the commands that read it use up. In a pipeline, `from` is the command before. */
  input: { text: string; from?: readonly string[] };
  /** Whether the last command succeeded, where that is certain. */
  succeeded?: boolean;
  /** A `break`, `continue` or `exit` that is certain, until the loop or the shell that it leaves. */
  jump?: string;
  /** A loop is followed round by round, or else once for all its rounds, of which there may be none. */
  loop?: 'each-round' | 'once';
  /** What the loops that are followed round by round have come to, from the outermost in. */
  items?: readonly string[];
  /** The running command, as in `Effect.by`. */
  command: readonly string[];
}

export const subshell = (shell: Shell, changes: Partial<Shell> = {}): Shell => {
  spend(shell, shell.variables.size / 50);
  return {
    ...shell,
    jump: undefined,
    loop: undefined,
    folderStack: [...shell.folderStack],
    variables: new Map(shell.variables),
    functions: new Map(shell.functions),
    ...changes,
  };
};

export function emit(shell: Shell, action: Action): undefined {
  shell.trace.effects.push({ ...action, by: shell.command });
}

export function markOpaque(shell: Shell): undefined {
  shell.trace.opaque = true;
}

export function markChanged(shell: Shell): undefined {
  shell.trace.changes = true;
}

export function markMayFail({ trace }: Shell): void {
  trace.mayFail = trace.found.length > 0;
}

/** Takes back some of the effects that came after the first `count`. */
export function retract({ trace: { effects } }: Shell, count: number, isVoid: (effect: Effect) => boolean): void {
  for (const effect of effects.splice(count)) if (!isVoid(effect)) effects.push(effect);
}

/** Whether this pass may make a costly look-up. */
export function mayLookUp({ trace }: Shell, what: keyof Looks): boolean {
  trace.wanted[what] = true;
  return trace.looks[what] === true;
}

export function takeInput({ input }: Shell): string {
  const { text } = input;
  input.text = '';
  return text;
}

export function spend({ trace }: Shell, steps = 1): void {
  trace.steps += steps;
  if (trace.steps > MAX_STEPS) throw new LimitExceeded(`expands to more than ${MAX_STEPS} commands, words and files`);
}

export function nested<T>(shell: Shell, work: () => T): T {
  spend(shell);
  if (++shell.trace.depth > MAX_DEPTH) throw new LimitExceeded(`is nested more than ${MAX_DEPTH} levels deep`);
  const result = work();
  shell.trace.depth--;
  return result;
}
