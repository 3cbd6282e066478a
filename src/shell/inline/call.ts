import type { Shell } from '../shell.ts';
import type { Language } from './tokens.ts';
import type { Value } from './values.ts';

export interface Script {
  shell: Shell;
  language: Language;
  /** It reads a secret to fill its environment, like any app, and gives one away only by printing it. */
  loadsSecrets: boolean;
}

export interface Call extends Script {
  name: string;
  /** The module or object before the dot, as in `os` or `File`; empty for a method of a value. */
  owner: string;
  /** For a method of a value, that value comes first. */
  args: Value[];
  /** The folder to work in, where its options name one. */
  folder: string | undefined;
}

/** `first` and `second` are the first two arguments as text. */
export type Implementation = (call: Call, first: string, second: string) => Value | undefined;
