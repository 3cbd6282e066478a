// Binds a cmdlet's arguments to its parameters, which may be abbreviated or given by position.
import { expandGlob, hasGlob } from '../glob.ts';
import { inAnyOrder, linesOf } from '../holes.ts';
import { type Shell, takeInput } from '../shell.ts';

/** An argument is a list, as in `a.txt, b.txt`. */
export type Argument = { values: string[]; isParameter: boolean; isFromEnvironment: boolean };

export interface Bound {
  shell: Shell;
  has(name: string): boolean;
  get(name: string): string[];
  /** The `Path` parameter or else the piped items, with wildcards matched. */
  paths(): string[];
}

export interface Cmdlet {
  /** Those that take a value: the positional ones, then after a `|` the rest. */
  parameters: string;
  /** It shows nothing of its arguments and its input but what it returns or writes. */
  isDiscreet?: true;
  run(bound: Bound): string | undefined;
}

const COMMON = 'erroraction encoding filter include exclude';
const SWITCHES = 'recurse force append whatif nonewline raw quiet file directory leaf';

export function bind(shell: Shell, parameters: string, args: readonly Argument[]): Bound {
  const namesIn = (list = ''): string[] => list.match(/\w+/g) ?? [];
  const valued = namesIn(`${parameters} ${COMMON}`);
  const all = [...valued, ...namesIn(SWITCHES)];
  const given = new Map<string, string[]>();
  const loose: string[][] = [];
  for (let at = 0; at < args.length; at++) {
    const { values, isParameter } = args[at] as Argument;
    if (!isParameter) {
      loose.push(values);
      continue;
    }
    const [written = '', attached] = (values[0] ?? '').slice(1).split(/:(.*)/s);
    const word = written
      .toLowerCase()
      .replace(/^(lp|lit\w*|filepath)$/, 'path')
      .replace(/^ea$/, 'erroraction');
    const name = all.includes(word) ? word : all.find((known) => known.startsWith(word));
    // `-rf` is how a POSIX habit spells it, and where `rm` is the real program it works.
    if (/^(rf|fr)$/.test(word)) given.set('recurse', []);
    else if (name && attached !== 'False') {
      const next = !attached && valued.includes(name) ? args[++at]?.values : undefined;
      given.set(name, next ?? [...(given.get(name) ?? []), ...(attached ? [attached, ...values.slice(1)] : [])]);
    }
  }
  for (const name of namesIn(parameters.split('|')[0]))
    if (!given.has(name) && loose.length > 0) given.set(name, loose.shift() ?? []);
  const get = (name: string): string[] => given.get(name) ?? [];
  const paths = (): string[] =>
    linesOf(inAnyOrder(given.has('path') ? [...get('path'), ...loose.flat()].join('\n') : takeInput(shell))).flatMap(
      (word) => {
        const path = asPath(shell, word);
        const matches = hasGlob(path) ? expandGlob(shell, path, { hidden: true }) : [];
        return matches.length > 0 ? matches : path;
      },
    );
  return { shell, has: (name) => given.has(name), get, paths };
}

export const asPath = (shell: Shell, word: string): string =>
  word.replaceAll('\\', '/').replace(/^~(?=\/|$)/, () => shell.trace.host.home);
