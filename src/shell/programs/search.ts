import { basename, sep } from 'node:path';
import { expose, exposeIfFile, filesUnder, isAmongFound, kindOf, pathOf, peek } from '../access.ts';
import { translateRegExp } from '../edits/regexp.ts';
import { escapeRegExp, globRegExp } from '../glob.ts';
import {
  asLines,
  derivedFrom,
  FOUND,
  HOLE,
  inAnyOrder,
  isCertain,
  isKnown,
  LOADED,
  linesOf,
  UNORDERED,
} from '../holes.ts';
import { inBoundedTime } from '../limits.ts';
import { type Options, parseOptions } from '../options.ts';
import { markMayFail, markOpaque, mayLookUp, type Shell } from '../shell.ts';
import type { Program, Table } from './program.ts';

const SHARED =
  'e|regexp= f|file= A|after-context= B|before-context= C|context= m|max-count= l|files-with-matches c|count ' +
  'q|quiet|silent i|ignore-case v|invert-match F|fixed-strings w|word-regexp';
const GREP = `${SHARED} L|files-without-match r|R|recursive E|extended-regexp include= exclude= exclude-dir= d=`;
const RIPGREP = `${SHARED} files files-without-match include|g|glob|iglob= t|type= T|type-not= replace|r= M= j= pre=`;
/** Options that leave the lines or the names as they are. */
const PLAIN = new Set('e i v F E w l r s I include exclude-dir'.split(' '));

type Matcher = (line: string) => boolean;

function matcherOf(patterns: string[], options: Options, isExtended: boolean): Matcher | undefined {
  if (!patterns.every(isKnown)) return undefined;
  const flags = options.has('i') ? 'i' : '';
  const expressions = patterns.map((pattern) => {
    const expression = options.has('F')
      ? new RegExp(escapeRegExp(pattern), flags)
      : translateRegExp(pattern, isExtended || options.has('E') ? 'extended' : 'basic', flags);
    return expression && options.has('w') ? new RegExp(`\\b(?:${expression.source})\\b`, flags) : expression;
  });
  if (expressions.includes(undefined)) return undefined;
  return (line) => expressions.some((expression) => expression?.test(line)) !== options.has('v');
}

/** The output of `grep -l`. */
function matchingFiles(shell: Shell, words: string[], options: Options, matches: Matcher): string {
  const included = options.values('include').map((glob) => globRegExp(`*${glob}`));
  const files = words
    .flatMap((word) => {
      const path = pathOf(shell, word);
      return kindOf(shell, word) === 'folder'
        ? filesUnder(shell, path).map((file) => word + file.slice(path.length))
        : word;
    })
    .filter((file) => included.length === 0 || included.some((glob) => glob.test(file)))
    .filter((file) => !options.values('exclude-dir').some((folder) => `/${file}`.includes(`/${folder}/`)));
  const texts = files.map((file) => peek(shell, file));
  return asLines(inBoundedTime(() => files.filter((_, at) => linesOf(texts[at] ?? '').some(matches)))) + UNORDERED;
}

/** Notes the secret files under `words` in which the search prints a credential. True where there is one. */
function findsCredential(shell: Shell, words: string[], options: Options, matcher: () => Matcher | undefined): boolean {
  const { disk, host, found } = shell.trace;
  const folders = words.map((word) => pathOf(shell, word) + sep);
  const named = (file: string) => (glob: string) => globRegExp(glob).test(basename(file));
  const included = options.values('include').filter((glob) => !glob.startsWith('!'));
  const hits = host.credentials().filter(({ file, values }) => {
    const isSearched =
      (folders.some((folder) => file.startsWith(folder)) || isAmongFound(shell, words, file)) &&
      (included.length === 0 || included.some(named(file))) &&
      !options.values('exclude').some(named(file)) &&
      !options.values('exclude-dir').some((folder) => file.includes(sep + folder + sep));
    const matches = isSearched ? matcher() : undefined;
    const counts = (line: string): boolean =>
      options.has('A', 'B', 'C') || values.some((value) => line.includes(value));
    return matches && inBoundedTime(() => linesOf(disk.read(file)).filter(counts).some(matches));
  });
  found.push(...hits.map(({ file }) => file));
  return hits.length > 0;
}

function showsNothingOf(shell: Shell, word: string, options: Options, matcher: () => Matcher | undefined): boolean {
  const { disk, host } = shell.trace;
  const path = pathOf(shell, word);
  if (!options.names.every((name) => PLAIN.has(name) || /^[nhH]$/.test(name))) return false;
  const matches = kindOf(shell, word) === 'file' && host.isSecret(path) ? matcher() : undefined;
  const text = matches ? disk.read(path) : HOLE;
  return isKnown(text) && inBoundedTime(() => linesOf(text).every((line) => !matches?.(line)));
}

function isSureToMatch(shell: Shell, words: string[], matches: Matcher | undefined): boolean {
  const lines = words.flatMap((word) => linesOf(shell.trace.disk.read(pathOf(shell, word)))).filter(isKnown);
  return matches !== undefined && inBoundedTime(() => lines.some(matches)) === true;
}

const search =
  (spec: string, { isExtended = false, isRecursive = false } = {}): Program =>
  (shell, args) => {
    const options = parseOptions(args, spec);
    const [first = '', ...rest] = options.operands;
    const hasPattern = options.has('e', 'f', 'files');
    const patterns = hasPattern ? options.values('e') : [first];
    const named = hasPattern ? options.operands : rest;
    const walks = options.has('r') || (isRecursive && (named.length > 0 || shell.input.text === ''));
    const words = named.length > 0 ? named : [walks ? '.' : '-'];
    const matcher = (): Matcher | undefined => matcherOf(patterns, options, isExtended);
    const isPlain = options.names.every((name) => PLAIN.has(name));
    if (options.has('pre')) markOpaque(shell);
    const mayFindNothing = shell.trace.found.length > 0 && words[0] !== '-' && !isSureToMatch(shell, words, matcher());

    if (options.has('q', 'c', 'l', 'L', 'files', 'files-without-match')) {
      const canList = options.has('l') && words.every(isKnown) && mayLookUp(shell, 'listings');
      const matches = canList && isPlain ? matcher() : undefined;
      if (mayFindNothing) markMayFail(shell);
      return matches ? matchingFiles(shell, words, options, matches) : options.has('q') ? '' : HOLE;
    }
    // `grep -r x *` searches the folder, whose secrets are masked afterwards; it does not single them out.
    const isWholeFolder = walks && words.length > 1 && isEverythingHere(shell, words);
    // Nor does a search of several files, where it matches no line of the secret among them.
    const isPassedOver = (word: string): boolean => words.length > 1 && showsNothingOf(shell, word, options, matcher);
    for (const word of isWholeFolder ? [] : words) if (!isPassedOver(word)) exposeIfFile(shell, word);
    const globs = options.values('include').filter((glob) => !glob.startsWith('!'));
    const namesSecret = (glob: string): boolean => shell.trace.host.isSecret(pathOf(shell, glob.replaceAll('*', '')));
    if (globs.length === 1 || globs.every(namesSecret)) for (const glob of globs) expose(shell, `${HOLE}/${glob}`);

    const showsValues = !options.has('o', 'only-matching') || patterns.some((pattern) => pattern.includes('.*'));
    // Ripgrep and its kin pass over ignored files, as secrets are, unless told otherwise.
    const readsIgnored = walks && (!isRecursive || options.has('u', 'no-ignore'));
    const reachesSecrets = showsValues && (readsIgnored || (shell.trace.finds.length > 0 && !words.every(isKnown)));
    if (reachesSecrets && findsCredential(shell, words, options, matcher)) {
      if (words.some((word) => isKnown(word) && !kindOf(shell, word))) markMayFail(shell);
      return FOUND;
    }

    if (mayFindNothing) markMayFail(shell);
    const text = words.map((word) => peek(shell, word)).join('');
    // `grep -v .env` drops what an earlier search found there, by the name that starts each line.
    const keeps = text.includes(FOUND) && options.has('v') ? matcher() : undefined;
    if (keeps && !inBoundedTime(() => shell.trace.found.some((file) => keeps(`./${basename(file)}:`))))
      return derivedFrom(text.replaceAll(FOUND, HOLE));
    // Of a listing of the environment, it keeps the variables whose names it matches.
    const picks = isPlain && !options.has('v') && text.includes(`=${LOADED}`) ? matcher() : undefined;
    if (picks) return asLines([HOLE, ...inBoundedTime(() => linesOf(text).filter(picks))]);
    const canFilter = (shell.trace.looks.contents || words[0] === '-') && words.length === 1 && isKnown(text);
    const matches = canFilter && isPlain ? matcher() : undefined;
    if (!matches) return derivedFrom(text);
    return asLines(inBoundedTime(() => linesOf(inAnyOrder(text)).filter(matches))) + (isCertain(text) ? '' : UNORDERED);
  };

function isEverythingHere(shell: Shell, words: readonly string[]): boolean {
  const visible = isKnown(shell.cwd) ? shell.trace.disk.list(shell.cwd).filter((name) => !name.startsWith('.')) : [];
  return visible.join('/') === words.map((word) => word.replace(/^\.\//, '')).join('/');
}

export const SEARCHERS: Table = {
  'grep fgrep zgrep ggrep': search(GREP),
  egrep: search(GREP, { isExtended: true }),
  'rg ag ack': search(RIPGREP, { isExtended: true, isRecursive: true }),
};
