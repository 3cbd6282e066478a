import { dirname } from 'node:path';
import { pathOf } from '../access.ts';
import { HOLE } from '../holes.ts';
import { type Shell, spend, subshell } from '../shell.ts';
import { Reader } from './evaluate.ts';
import { type Language, tokenize } from './tokens.ts';
import type { Value } from './values.ts';

/** Setting variables under computed names, as a script does that parses `.env` itself. */
const FILLS_ENVIRONMENT = /\b(process\.env|os\.environ)(\[\w[^\]\n]{0,40}\] *(\?\?|\|\|)?=(?!=)|\.setdefault\(\w)/;
const BRANCH = /^(if|unless|else|except|catch|rescue)$/;

/** Follows a script's effects on files. */
export function runInline(shell: Shell, language: Language, code: string, args: readonly string[]): void {
  const namesItsScript = !shell.command.some((word) => /^-([cepr]|-eval|-print)$/.test(word));
  const items = language === 'javascript' || !namesItsScript ? [HOLE, ...args] : [...args];
  const [word = ''] = args;
  const file = namesItsScript && /\.\w+$/.test(word) ? pathOf(shell, word) : undefined;
  const script = { shell: subshell(shell), language, loadsSecrets: file !== undefined || FILLS_ENVIRONMENT.test(code) };
  spend(shell, code.length / 100);
  const tokens = tokenize(code, language);
  const { entries } = shell.trace.disk;
  const before = tokens.some(({ text }) => BRANCH.test(text)) && new Set(entries.values());
  const names = new Map<string, Value>([['argv', { kind: 'list', items }]]);
  if (file) names.set('__file__', file).set('__filename', file).set('__dirname', dirname(file));
  new Reader(script, tokens, names).sequence();
  if (!before) return;
  spend(shell, entries.size / 100);
  for (const entry of entries.values()) if (entry.kind === 'file' && !before.has(entry)) entry.inDoubt = true;
}
