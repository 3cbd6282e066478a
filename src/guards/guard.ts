// The contract between the guards and the three doors. Guards do no input or output: facts come from the context.
import type { PathClasses } from '../policy/classes.ts';
import type { Policy } from '../policy/policy.ts';

/** Stands for content that cannot be had: what a command has yet to write, or a secret's. */
export const UNKNOWN: unique symbol = Symbol('unknown content');

/** Normalized text, or null where there is no file. */
export type Content = string | null | typeof UNKNOWN;

export interface Change {
  /** From the root of its working tree, resolved, with forward slashes. */
  path: string;
  before: Content;
  after: Content;
  /** The path whose content a predicted copy or move brings here. */
  from?: string;
}

export interface Verdict {
  decision: 'deny' | 'ask' | 'warn';
  /** `guard/case`, as listed in docs/guards.md. */
  rule: string;
  /** What was attempted, why that is not allowed, and what to do instead: a sentence each, written for the model. */
  what: string;
  why: string;
  instead: string;
  path?: string;
  line?: number;
  /** For a command: the files that it may change once the user has agreed. */
  files?: readonly string[];
  /** Whether an unlock of `path` lifts the verdict. */
  unlockable?: boolean;
}

export type Door = 'predicted' | 'observed' | 'committed';

export type Phase = 'spec' | 'tests' | 'build' | 'review' | 'done';

export interface ActiveTask {
  slug: string;
  phase: Phase;
  /** Patterns, as the user approved them. */
  scope: string[];
  /** Whether a change leaves a file as the task found it, as undoing a stray one does. Slow: ask it last. */
  leavesNoTrace?(change: Change, door: Door): boolean;
}

export interface Context {
  policy: Policy;
  classes: PathClasses;
  door: Door;
  /** What makes the change: a file tool, a shell command or MCP call, or a commit. */
  via: 'tool' | 'shell' | 'commit';
  /** The subagent's type, where a subagent makes the change. */
  agentType?: string;
  /** The session started below the project's root, so its hooks come from the local settings. */
  inSubfolder?: boolean;
  task?: ActiveTask;
  /** All the changes that are judged together, this one included. */
  batch: readonly Change[];
  /** The part of a test file that is guarded: `before`, less what the agent itself added. Null where that is all. */
  guardedPart(change: Change): string | null;
  /** Whether a file exists once the batch is applied. */
  exists(path: string): boolean;
  /** A file's text once the batch is applied. */
  read(path: string): string | null;
  /** The files that held `text` before the batch, in the working tree or its last commit. Slow: ask it last. */
  sourcesContaining(text: string): { path: string; text: string }[];
}

export type Guard = (change: Change, context: Context) => Verdict | undefined;
