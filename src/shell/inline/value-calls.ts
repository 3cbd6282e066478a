// Calls that work on texts, paths and JSON documents.
import { dirname } from 'node:path';
import { pathOf, read, write } from '../access.ts';
import { editJson } from '../edits/json.ts';
import { compile, substitute } from '../edits/regexp.ts';
import { derivedFrom, HOLE, isKnown } from '../holes.ts';
import { inBoundedTime, MAX_TEXT_LENGTH } from '../limits.ts';
import type { Table } from '../programs/program.ts';
import { spend, subshell } from '../shell.ts';
import { transfer } from '../transfer.ts';
import { load } from '../variables.ts';
import type { Call, Implementation } from './call.ts';
import { contentOf } from './file-calls.ts';
import { shown } from './process-calls.ts';
import { isKind, textOf, type Value } from './values.ts';

function replace({ language, name, args, shell }: Call, text: string, old: string): Value | undefined {
  const [, pattern, given, count] = args;
  const replacement = textOf(given);
  if (!isKnown(text + replacement) || text.length * replacement.length > MAX_TEXT_LENGTH * 100) return undefined;
  spend(shell, 1 + text.length / 10_000);
  const expression = isKind(pattern, 'regexp') ? compile(pattern.source, pattern.flags) : undefined;
  if (expression) return inBoundedTime(() => text.replace(expression, replacement));
  if (!isKnown(old) || (count !== undefined && count !== 1)) return undefined;
  if (language === 'javascript')
    return name === 'replace' ? text.replace(old, replacement) : text.replaceAll(old, replacement);
  return count === 1 || name === 'sub' ? text.replace(old, () => replacement) : text.replaceAll(old, () => replacement);
}

/** Python's `re.sub`, without flags or a count. */
function substitutePattern({ args, shell }: Call, pattern: string, replacement: string): Value | undefined {
  const text = textOf(args[2]);
  const isPortable = args.length === 3 && !/\\[AZg]|\$|\(\?[^:=!<]/.test(pattern) && !/\\[^\dn]/.test(replacement);
  const expression = isPortable && isKnown(pattern + replacement + text) ? compile(pattern, 'g') : undefined;
  const fill = (match: RegExpMatchArray): string =>
    replacement.replace(/\\(.)/g, (_, code: string) => (code === 'n' ? '\n' : (match[Number(code)] ?? '')));
  spend(shell, 10);
  return expression && inBoundedTime(() => substitute(text, expression, fill, { all: true }));
}

/** Only the joining of a path is followed. */
function join({ owner, args, name }: Call, first: string): string {
  const list = args.find((arg) => isKind(arg, 'list'));
  if (list && args.includes('/')) return list.items.map(textOf).join('/');
  const isOfPath =
    /path|File/.test(owner) || name !== 'join' || (!owner && isKnown(first) && typeof args[1] === 'string');
  return isOfPath ? args.map(textOf).join('/') : derivedFrom(args.map(textOf).join(''));
}

const serialize = (value: Value | undefined): string =>
  (isKind(value, 'json') && value.path.length === 0 && editJson(value.text, value.edits)?.trimEnd()) || HOLE;
const parsed = (text: string): Value => ({ kind: 'json', text, edits: [], path: [] });

function importModule({ shell }: Call, name: string): Value {
  if (name.endsWith('.json')) return parsed(read(shell, name));
  if (name.startsWith('dotenv')) load(shell, pathOf(shell, '.env'));
  if (name.endsWith('/hook.cjs')) shell.trace.runProgram(subshell(shell), ['node', name]);
  return { kind: 'name', name };
}

/** Whatever else gets hold of a document, a list or an open file may change it. */
export function unknownCall({ name, args, shell }: Call): Value {
  for (const arg of args) {
    if (isKind(arg, 'json') && !/^(keys|get|items|len)$/.test(name)) arg.edits.push({ path: [HOLE] });
    if (isKind(arg, 'list') && /^(append|extend|insert|push|unshift|splice|pop)$/.test(name)) arg.items.push(HOLE);
    const isWritten = isKind(arg, 'file') && arg.isWritable;
    if (isWritten && name !== 'close') write(shell, arg.word, HOLE);
  }
  return HOLE;
}

export const VALUE_CALLS: Table<Implementation> = {
  'replace replaceAll gsub': (call, first, second) =>
    call.owner === 'os' ? transfer(call.shell, first, second, { move: true }) : replace(call, first, second),
  sub: (call, first, second) => (call.owner === 're' ? substitutePattern : replace)(call, first, second),
  Path: ({ args }) => args.map(textOf).join('/') || '.',
  'str String toString decode abspath realpath': (_call, text) => text,
  'join resolve joinpath': join,
  split: ({ args, language }, text, separator) => {
    const isByWords = args.length === 1 ? language !== 'javascript' : separator === ' ';
    return isByWords && isKnown(text) && !/["']/.test(text)
      ? { kind: 'list', items: text.trim().split(/\s+/) }
      : derivedFrom(text);
  },
  'dirname parent': (_call, word) => (isKnown(word) ? dirname(word) : HOLE),
  'require import __import__': importModule,
  'parse load loads': (call) => (/^json$/i.test(call.owner) ? parsed(contentOf(call, call.args[0])) : undefined),
  'stringify dumps': (call) => (isKind(call.args[0], 'json') ? serialize(call.args[0]) : derivedFrom(shown(call))),
  dump: ({ shell, args: [value, file] }) =>
    isKind(file, 'file') ? write(shell, file.word, serialize(value), { append: true }) : undefined,
  // Another form of a secret is still that secret.
  'from btoa encode b64encode hex reverse repr dict entries values items strip rstrip trim trimEnd splitlines': (
    call,
  ) => (isKind(call.args[0], 'json') ? unknownCall(call) : derivedFrom(shown(call))),
};
