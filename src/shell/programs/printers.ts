// Programs whose output comes from their arguments.
import { posix } from 'node:path';
import { expose, pathOf } from '../access.ts';
import { asLines, derivedFrom, HOLE, isKnown, RANDOM } from '../holes.ts';
import { parseOptions } from '../options.ts';
import { spend } from '../shell.ts';
import { assign } from '../variables.ts';
import type { Program, Table } from './program.ts';

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\\': '\\', a: '\x07', e: '\x1b' };

/** Backslash escapes, as `echo -e` and `printf` read them. The rare ones give a hole. */
const unescaped = (text: string): string =>
  text.replace(/\\(x[\da-fA-F]{2}|.)/gs, (whole, code: string) => {
    if (/^x[0-7]./.test(code)) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    return ESCAPES[code] ?? (/^[0-7xuUcbfvE]/.test(code) ? HOLE : whole);
  });

const echo: Program = (_shell, args) => {
  const count = args.findIndex((arg) => !/^-[neE]+$/.test(arg));
  const flags = (count < 0 ? args : args.slice(0, count)).join('');
  const text = count < 0 ? '' : args.slice(count).join(' ');
  return (/e[^E]*$/.test(flags) ? unescaped(text) : text) + (flags.includes('n') ? '' : '\n');
};

const printf: Program = (shell, args) => {
  const variable = args[0] === '-v' ? args[1] : undefined;
  const [format = '', ...values] = args.slice(variable ? 2 : 0).filter((arg, index) => index > 0 || arg !== '--');
  const pieces = format.split(/(%[-+ #\d.*]{0,20}[a-zA-Z%])/);
  let output = '';
  let used = 0;
  do {
    spend(shell, format.length / 1000);
    for (const [index, piece] of pieces.entries()) {
      if (index % 2 === 0) output += unescaped(piece.replace(/\\(["'?])|(\\.)/gs, '$1$2'));
      else if (piece === '%%') output += '%';
      else {
        const value = values[used++] ?? '';
        const isPlain = piece === '%s' || (piece === '%d' && /^[1-9]\d*$/.test(value));
        output += isPlain ? value : piece === '%b' ? unescaped(value) : derivedFrom(value);
      }
    }
  } while (used > 0 && used < values.length);
  if (!variable) return output;
  assign(shell, variable, output);
  return '';
};

/** A longer or stranger sequence stands as one number, so that loops over it stay cheap. */
const MAX_SEQUENCE = 10;

const seq: Program = (_shell, args) => {
  const [, first = '1', last] = /^(?:(0|[1-9]\d*) )?(\d+)$/.exec(args.join(' ')) ?? [];
  const length = Number(last) - Number(first) + 1;
  return length <= MAX_SEQUENCE
    ? asLines(Array.from({ length }, (_, at) => String(Number(first) + at)))
    : `${RANDOM}\n`;
};

const ofPaths =
  (change: (word: string) => string): Program =>
  (_shell, args) =>
    asLines(parseOptions(args).operands.map((word) => (isKnown(word) ? change(word) : HOLE)));

/** Wherever a program lives, it keeps its name. */
export const which: Program = (_shell, args) => asLines(parseOptions(args).operands.map((name) => `${HOLE}/${name}`));

export const PRINTERS: Table = {
  which,
  echo,
  printf,
  seq,
  date: (shell, args) => {
    // It quotes each line of that file which is no date.
    for (const word of parseOptions(args, 'f|file= d=').values('f')) expose(shell, word);
    return /^\+(%[YymdHMSsFN]|[-_T])+$/.test(args[0] ?? '') ? `${RANDOM}\n` : HOLE;
  },
  dirname: ofPaths(posix.dirname),
  basename: (_shell, [word = '', suffix]) =>
    `${isKnown(word) && word[0] !== '-' ? posix.basename(word, suffix) : HOLE}\n`,
  'realpath readlink': (shell, args) => {
    const options = parseOptions(args, 'relative-to=');
    const isAbsolute = !options.has('relative-to') && (shell.command[0] === 'realpath' || options.has('f', 'e', 'm'));
    const real = (path: string): string => (isKnown(path) ? shell.trace.disk.target(path) : path);
    return isAbsolute ? asLines(options.operands.map((word) => real(pathOf(shell, word)))) : HOLE;
  },
};
