// Follows PowerShell's and cmd.exe's statements and pipelines.
import { noteLoss, pathOf, release, write } from '../access.ts';
import { asLines, derivedFrom, HOLE, inAnyOrder, linesOf } from '../holes.ts';
import { type Dialect, emit, markOpaque, nested, type Shell, takeInput } from '../shell.ts';
import { assign, valueOfVariable } from '../variables.ts';
import { filter, runBlock, runControl } from './blocks.ts';
import { runCmdlet } from './cmdlets.ts';
import { evaluate } from './operators.ts';
import { type Argument, asPath } from './parameters.ts';
import { type Piece, split, type Token, tokenize } from './tokens.ts';
import { keyOf, wordText } from './words.ts';

const KEYWORD =
  /^(if|elseif|else|foreach|foreach-object|%|for|while|do|try|catch|finally|function|switch|invoke-command|where-object|where|\?)$/i;

/** cmd.exe's switches, as the parameters of the cmdlets that share its commands' names. */
const asParameter = (word: string): string =>
  /^\/s$/i.test(word) ? '-Recurse' : /^\/[qfyd]$/i.test(word) ? '-Force' : word;

const piecesOf = (tokens: readonly Token[]): Piece[] =>
  tokens.flatMap((token) => (token.kind === 'word' ? token.pieces : []));

function runKeyword(shell: Shell, keyword: string, tokens: readonly Token[]): string {
  const pieces = piecesOf(tokens);
  const input = takeInput(shell);
  if (/^(where|\?)/.test(keyword)) {
    const comparison = tokens.slice(1).map(({ text }) => text);
    return filter(shell, input, pieces.find(({ kind }) => kind === 'block')?.text ?? `$_.${comparison.join(' ')}`);
  }
  markOpaque(shell);
  return runControl(shell, keyword, pieces, input);
}

function runStage(shell: Shell, tokens: readonly Token[], isCmd: boolean): string {
  const [head] = tokens;
  const [start, ...attached] = head?.kind === 'word' ? head.pieces : [];
  if (!isCmd && start?.kind === 'bare') {
    if (/^(return|\.)$/i.test(start.text)) return nested(shell, () => runStage(shell, tokens.slice(1), isCmd));
    if (KEYWORD.test(start.text)) return runKeyword(shell, start.text.toLowerCase(), tokens);
  }

  const { input } = shell;
  const words: Argument[] = [];
  const redirects: { mark: string; word: string }[] = [];
  for (const [at, token] of tokens.entries()) {
    if (token.kind !== 'word') continue;
    const before = tokens[at - 1];
    const mark = before?.kind === 'mark' ? before.text : '';
    const text = wordText(shell, token.pieces);
    const value = isCmd && words.length > 0 ? asParameter(text) : text;
    const splat = /^@\w+$/.test(token.text) && shell.variables.get(text.slice(1).toLowerCase())?.[0];
    if (mark.endsWith('>')) redirects.push({ mark, word: asPath(shell, text) || '/dev/null' });
    else if (mark === ',' && words.length > 0) words.at(-1)?.values.push(value);
    else
      for (const each of splat ? linesOf(splat) : [value])
        words.push({
          values: [each],
          isParameter: token.pieces[0]?.kind === 'bare' && /^-[a-z]/i.test(each),
          isFromEnvironment: /\$env:/i.test(token.text) && !token.text.includes('('),
        });
  }

  const [{ values } = { values: [] }, ...args] = words;
  const isNamed =
    start?.kind === 'bare' && !/^([\d.]+$|[[!-])/.test(start.text) && attached.every(({ kind }) => kind !== 'group');
  const isCall = head?.kind === 'mark' && head.text === '&' && piecesOf(tokens)[0]?.kind !== 'block';
  shell.input = input;
  const lists = words.map((word) => word.values);
  let output = isNamed || isCall ? runCommand(shell, values[0] ?? '', args) : `${evaluate(shell, lists)}\n`;
  for (const { mark, word } of redirects) {
    const isOutput = !/^[2-6]/.test(mark);
    const append = mark.endsWith('>>');
    if (isOutput && !append) noteLoss(shell, word, output);
    write(shell, word, isOutput ? output : HOLE, { append });
    if (isOutput) output = '';
  }
  // What a stage was handed and is not known to keep to itself may be shown.
  release(shell, input.text);
  return output;
}

function runCommand(shell: Shell, spelled: string, args: readonly Argument[]): string {
  const name = spelled.toLowerCase();
  const command = [name, ...args.flatMap(({ values }) => values)];
  const script = name.endsWith('.ps1') && shell.trace.disk.writtenText(pathOf(shell, asPath(shell, spelled)));
  shell.command = command;
  if (script) return runBlock(shell, script);
  const output = runCmdlet(shell, name, args);
  if (output !== undefined) {
    emit({ ...shell, command }, { kind: 'run' });
    return output;
  }
  // A program may be handed a loaded setting, as in Bash. An unknown cmdlet may well print it.
  const shown = args.flatMap(({ values, isFromEnvironment }) =>
    isFromEnvironment && !name.includes('-') ? [] : values,
  );
  release(shell, name + shown.join() + shell.input.text);
  const words = args
    .map(({ values }) => inAnyOrder(values.join(',')))
    // A list is one argument for each item, and a message of several lines has spaces.
    .flatMap((word) => (word.includes('\n') && !word.includes(' ') ? linesOf(word) : word))
    .map((word) => (/^[\w.~:\\ *-]+$/.test(word) ? asPath(shell, word) : word));
  return shell.trace.runProgram(shell, [asPath(shell, spelled), ...words]);
}

/** Returns a hash table's entry as a parameter, which is what splatting makes of it. */
function assignTo(shell: Shell, target: string, value: string): string {
  const lines = linesOf(value);
  if (!target.includes('$')) return asLines(lines.map((line) => `-${target.trim()}:${line}`));
  const [, list = '', part] = /(\$[\w:$, ]+)(.*)/.exec(target.replace(/[{}]/g, '')) ?? [];
  const names = list.match(/[\w:]+/g) ?? [];
  for (const [at, name] of names.entries()) {
    const key = keyOf(name);
    const own = names.length === 1 ? lines.join('\n') : lines.length === names.length ? lines[at] : undefined;
    assign(shell, key, part || own === undefined ? derivedFrom(valueOfVariable(shell, key) + value) : own);
  }
  return '';
}

export function runPowerShell(shell: Shell, script: string, dialect: Dialect): string {
  const isCmd = dialect === 'cmd';
  const tokens = tokenize(script, isCmd);
  if (!tokens) {
    markOpaque(shell);
    emit(shell, { kind: 'malformed', script });
    return HOLE;
  }
  const outputs = split(tokens, isCmd ? /^([;\n]|&&?|\|\|)$/ : /^([;\n]|&&|\|\|)$/).map((statement) => {
    const targets = statement.filter(({ kind }) => kind === 'target');
    let from: readonly string[] = [];
    shell.command = from;
    const output = split(statement.slice(targets.length), /^\|$/).reduce((text, stage) => {
      shell.input = { text, from };
      const result = runStage(shell, stage, isCmd);
      if (from.length === 0) from = shell.command;
      return result;
    }, '');
    // One item has no order, and may become part of a path.
    const value = linesOf(inAnyOrder(output)).length > 1 ? output : inAnyOrder(output);
    return targets.length > 0 ? targets.map(({ text }) => assignTo(shell, text, value)).join('') : value;
  });
  return outputs.join('');
}
