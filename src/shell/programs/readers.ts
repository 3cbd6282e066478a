// Programs that read files and change none.
import { relative } from 'node:path';
import { exposeAll, isAmongFound, kindOf, pathOf, peek, read, releaseUnmasked, write } from '../access.ts';
import {
  asLines,
  derivedFrom,
  FOUND,
  firstHole,
  HOLE,
  inAnyOrder,
  isCertain,
  isKnown,
  linesOf,
  UNORDERED,
} from '../holes.ts';
import { type Options, parseOptions } from '../options.ts';
import { markMayFail, markOpaque, mayLookUp, type Shell, takeInput } from '../shell.ts';
import type { Program, Table } from './program.ts';

/** The text of some files, or of standard input where there are none. */
export const readAll = (shell: Shell, words: readonly string[]): string =>
  (words.length > 0 ? words : ['-']).map((word) => read(shell, word)).join('');

/** A word that starts with a hole could be any option, including one that writes. */
export function distrustHoles(shell: Shell, args: readonly string[]): void {
  if (args.some((arg) => firstHole(arg) === 0)) markOpaque(shell);
}

/** Notes the secret files that `words` take in from a `find`. */
function sweptUp(shell: Shell, words: readonly string[]): string {
  const { host, finds, found } = shell.trace;
  if (finds.length === 0 || words.every(isKnown)) return '';
  const hits = host.credentials().filter(({ file }) => isAmongFound(shell, words, file));
  found.push(...hits.map(({ file }) => file));
  return hits.length > 0 ? FOUND : '';
}

/** Prints something made of its files. `compute` says what, where it can. */
const filter =
  (spec = '', compute?: (text: string, options: Options) => string | undefined): Program =>
  (shell, args) => {
    const options = parseOptions(args, spec);
    const text = readAll(shell, options.operands) + sweptUp(shell, options.operands);
    const output = compute?.(text, options) ?? derivedFrom(text);
    if (!options.has('output')) return output;
    write(shell, options.value('output') ?? '', output);
    return '';
  };

const takeLines = (end: 'head' | 'tail'): Program => {
  const take = filter('n|lines= c|bytes=', (text, options) => {
    const [, sign, digits] = /^([+-]?)(\d+)$/.exec(options.value('n') ?? '10') ?? [];
    if (!digits || options.operands.length > 1 || options.names.some((name) => name !== 'n')) return undefined;
    if (!isCertain(text)) return text && text + UNORDERED;
    const lines = text.split(/(?<=\n)/);
    const count = Number(digits);
    const fromEnd = Math.max(lines.length - count, 0);
    if (end === 'head') return lines.slice(0, sign === '-' ? fromEnd : count).join('');
    return lines.slice(sign === '+' ? Math.max(count - 1, 0) : fromEnd).join('');
  });
  return (shell, args) =>
    take(
      shell,
      args.map((arg, at) => (args[at - 1] === '-n' ? arg : arg.replace(/^-(?=\d+$)/, '-n'))),
    );
};

/** A second operand is the file that they write. */
const inputThenOutput =
  (spec: string): Program =>
  (shell, args) => {
    const [input = '-', output] = parseOptions(args, spec).operands;
    const text = derivedFrom(read(shell, input));
    if (output) write(shell, output, text);
    return text;
  };

const sort = filter('output|o= k|key= t|field-separator= S= T= compress-program=', (text, { names }) =>
  // The order depends on the locale, so the lines are good as a list of names and not as content.
  names.includes('output') ? undefined : text && text + UNORDERED,
);

const CUT = 'd|delimiter= f|fields= c|b|characters|bytes=';
/** What a search puts around a file's name: `./` and a line number. */
const LABEL_LENGTH = 8;

/** One range of fields or characters, which is how names are taken out of a listing. */
function cutLines(text: string, options: Options): string | undefined {
  const [, from, dash, to] = /^([1-9]\d*)(-?)(\d*)$/.exec(options.value('f') ?? options.value('c') ?? '') ?? [];
  if (!from || !isKnown(text) || !options.names.every((name) => /^[dfc]$/.test(name))) return undefined;
  const separator = options.has('f') ? (options.value('d') ?? '\t') : '';
  const end = dash ? Number(to) || undefined : Number(from);
  const part = (line: string): string =>
    line.includes(separator)
      ? line
          .split(separator)
          .slice(Number(from) - 1, end)
          .join(separator)
      : line;
  return asLines(linesOf(inAnyOrder(text)).map(part)) + UNORDERED;
}

/** A short part of a credential cannot be masked, so a search's lines may be cut only past the end of one. */
const cut: Program = (shell, args) => {
  const { disk, found } = shell.trace;
  const range = parseOptions(args, CUT).value('c');
  const width = Number(/^1?-(\d+)$/.exec(range ?? '')?.[1] ?? 0);
  const isCutShort = (file: string): boolean =>
    linesOf(disk.read(file)).some((line) => relative(shell.cwd, file).length + LABEL_LENGTH + line.length > width);
  if (range && found.some(isCutShort)) releaseUnmasked(shell, shell.input.text);
  return filter(CUT, cutLines)(shell, args);
};

const ls: Program = (shell, args) => {
  const options = parseOptions(args);
  if (shell.trace.found.length > 0 && !options.operands.every((word) => kindOf(shell, word))) markMayFail(shell);
  if (options.names.some((name) => !'1daAt'.includes(name))) return HOLE;
  const words = options.operands.length > 0 ? options.operands : ['.'];
  if (options.has('d') || words.every((word) => kindOf(shell, word) !== 'folder')) return asLines(words) + UNORDERED;
  // Secrets are hidden files, so a listing of those is always worth its cost.
  const showsHidden = options.has('a', 'A');
  if (words.length > 1 || !(showsHidden || mayLookUp(shell, 'listings'))) return HOLE;
  const names = shell.trace.disk.list(pathOf(shell, words[0] ?? '.'));
  return asLines(names.filter((name) => showsHidden || !name.startsWith('.'))) + UNORDERED;
};

const base64: Program = (shell, args) => {
  const options = parseOptions(args, 'd|D|decode w|wrap= i|input? output|o=');
  const text = readAll(shell, [...options.operands, ...options.values('i').filter(Boolean)]);
  const output = options.has('d') && isKnown(text) ? Buffer.from(text, 'base64').toString() : derivedFrom(text);
  if (options.has('output')) write(shell, options.value('output') ?? '', output);
  return output;
};

const compare: Program = (shell, args) => {
  const options = parseOptions(args, 'q|brief s|silent|quiet U= C= x|exclude= I= L|label= N|new-file');
  const isQuiet = options.has('q') || (shell.command[0] === 'cmp' && !options.has('l', 'b'));
  if (options.has('N') && !options.has('x') && !isQuiet) for (const word of options.operands) exposeAll(shell, word);
  return derivedFrom(options.operands.map((word) => (isQuiet ? peek : read)(shell, word)).join(''));
};

const silent: Program = () => HOLE;

export const READERS: Table = {
  cat: filter('', (text, { names }) => (names.length === 0 ? text : undefined)),
  head: takeLines('head'),
  tail: takeLines('tail'),
  tac: filter('s=', (text, { names }) =>
    names.length === 0 && isCertain(text) && text.endsWith('\n') ? asLines(linesOf(text).reverse()) : undefined,
  ),
  sort: (shell, args) => {
    if (args.some((arg) => arg.startsWith('--co'))) markOpaque(shell);
    distrustHoles(shell, args);
    return sort(shell, args);
  },
  uniq: inputThenOutput('f= s= w='),
  xxd: inputThenOutput('l= s= c= g= o='),
  cut,
  'iconv shuf': filter('output|o= f= t= n='),
  'nl rev fold fmt pr expand unexpand column paste join comm od hexdump hd strings base32 basenc look': filter(),
  'less more most bat batcat zcat gzcat bzcat xzcat zless': filter(),
  base64,
  'diff cmp sdiff diff3 colordiff': compare,
  'tr envsubst': (shell) => derivedFrom(takeInput(shell)),
  ls,
  tree: (shell, args) => {
    if (parseOptions(args, 'L= I= P= o=').has('o')) markOpaque(shell);
  },
  'wc stat file du df cksum md5 md5sum shasum sha1sum sha256sum sha512sum b2sum': silent,
  'whereis type whoami id groups uname hostname arch nproc uptime free cal expr bc yes': silent,
  'ps pgrep pidof lsof ss netstat jobs tty locale getconf lscpu lsblk sw_vers dirs clear tput': silent,
};
