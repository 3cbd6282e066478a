// A word's value: its variables and subexpressions, and the members and .NET methods that it goes through.
import { basename, extname } from 'node:path';
import { expose, kindOf, pathOf, release, remove, write } from '../access.ts';
import { DOWNLOADED, derivedFrom, HOLE, isCertain, isKnown, RANDOM } from '../holes.ts';
import { MAX_TEXT_LENGTH } from '../limits.ts';
import { markOpaque, nested, type Shell, spend } from '../shell.ts';
import { lookUp, valueOfVariable } from '../variables.ts';
import { runBlock } from './blocks.ts';
import { asTruth, evaluate, negated, operate } from './operators.ts';
import { asPath } from './parameters.ts';
import { contentOf, SETTING, setEnvironment } from './secrets.ts';
import { type Piece, split, tokenize } from './tokens.ts';

/** Names ignore letter case. The environment's are kept in capitals, apart from the shell's own. */
export function keyOf(name: string): string {
  const bare = name.replace(/^\w+:/, '').replace(/^psitem$/i, '_');
  return /^env:|^(pwd|home)$/i.test(name) ? bare.toUpperCase() : bare.toLowerCase();
}

function variable(shell: Shell, name: string): string {
  const key = keyOf(name);
  if (/^(null|true|false)$/.test(key)) return key === 'null' ? '' : asTruth(key === 'true');
  return valueOfVariable(shell, lookUp(shell, key) ? key : name.replace(/^env:/i, ''));
}

/** As in `[IO.File]::WriteAllText('a', 'b')`. `method` is in lower case. */
function callStatic(shell: Shell, method: string, args: string[]): string {
  const [first = '', second = HOLE] = args;
  const word = asPath(shell, first);
  if (/::(read|open(text|read))|reader\]::new/.test(method)) return contentOf(shell, word);
  if (method.endsWith('::setenvironmentvariable')) return setEnvironment(shell, first, second);
  if (method.includes('::getenvironmentvariable')) return variable(shell, `env:${first}`);
  if (/path\]::(combine|getfullpath)|scriptblock\]::create/.test(method)) return args.join('/');
  if (method.endsWith('::gettemppath')) return `${shell.trace.host.temp}/`;
  if (/::(newguid|getrandomfilename)/.test(method)) return RANDOM;
  if (method.includes('::isnullor')) return HOLE;
  shell.command = [method, ...args];
  release(shell, args.join());
  if (/::(write|append)all/.test(method)) write(shell, word, second, { append: method.includes('::append') });
  if (/::(copy|move)$/.test(method)) expose(shell, word);
  if (method.endsWith('::delete')) remove(shell, word, { recursive: args.length > 1 });
  return derivedFrom(args.join());
}

/** A property, an index or with `args` a method. */
function member(shell: Shell, text: string, spelled: string, args?: string[]): string {
  const name = spelled.toLowerCase();
  const [first = '', second = ''] = args ?? [];
  if (/^(count|length|keys|linenumber|contains(key)?|(starts|ends)with)$/.test(name)) return HOLE;
  if (/^(fullname|path|line|tostring|guid)$/.test(name) && !first)
    return name === 'fullname' && isCertain(text) && !text.includes('\n') ? pathOf(shell, text) : text;
  if (name === 'trim' && !first) return text.trim();
  if (name === 'split' && text === SETTING) return operate(shell, text, '-split', [first]);
  if (name === '[0]' && text.startsWith(`${HOLE}\n`)) return HOLE;
  if (name === 'downloadstring') return DOWNLOADED;
  if (name === 'name' && !isKnown(text)) return text;
  release(shell, first + second);
  if (isCertain(text + first + second)) {
    if (name === 'replace' && first) return text.split(first).join(second);
    if (name === 'name' && kindOf(shell, text)) return basename(text);
    if (name === 'extension' && kindOf(shell, text)) return extname(`x${basename(text)}`);
    if (name === 'psiscontainer') return asTruth(kindOf(shell, text) === 'folder');
  }
  return derivedFrom(text + args?.join());
}

function argumentsIn(shell: Shell, text: string): string[] {
  markOpaque(shell);
  spend(shell, text.length / 100);
  return split(tokenize(text, false) ?? [], /^,$/).map((tokens) => {
    const words = tokens.flatMap((token) =>
      token.kind === 'word' ? [[nested(shell, () => wordText(shell, token.pieces))]] : [],
    );
    return evaluate(shell, words);
  });
}

export function wordText(shell: Shell, pieces: readonly Piece[]): string {
  spend(shell, pieces.length);
  const prefix = pieces.length > 1 && pieces[0]?.kind === 'bare' ? pieces[0].text : '';
  const isOperator = /^(!|\[[\w.[\]]+\])$/.test(prefix);
  let result = '';
  for (let at = isOperator ? 1 : 0; at < pieces.length; at++) {
    const { kind, text } = pieces[at] as Piece;
    const next = pieces[at + 1];
    if (kind === 'variable') result += variable(shell, text);
    else if (kind === 'group' || kind === 'block') {
      // In parentheses, an assignment has a value.
      const script = kind === 'group' ? text.replace(/^(\$\w+) *=.*/, '$&;$1') : text;
      result += runBlock(shell, script).replace(/\n$/, '');
    } else if (kind === 'member' || (kind === 'bare' && text.includes('::') && next?.kind === 'group')) {
      const args = next?.kind === 'group' ? argumentsIn(shell, next.text) : undefined;
      if (args) at++;
      result =
        kind === 'member' ? member(shell, result, text, args) : callStatic(shell, text.toLowerCase(), args ?? []);
    } else result += text;
  }
  if (prefix === '!') return negated(result);
  if (/^\[(void|bool)\]$/i.test(prefix)) return HOLE;
  return result.length > MAX_TEXT_LENGTH ? derivedFrom(result) : result;
}
