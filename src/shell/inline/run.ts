import { HOLE } from '../holes.ts';
import { type Shell, spend, subshell } from '../shell.ts';
import { Reader } from './evaluate.ts';
import { type Language, tokenize } from './tokens.ts';

/** Setting variables under computed names, as a script does that parses `.env` itself. */
const FILLS_ENVIRONMENT = /\b(process\.env|os\.environ)(\[\w[^\]\n]{0,40}\] *(\?\?|\|\|)?=(?!=)|\.setdefault\(\w)/;
const BRANCH = /^(if|unless|else|except|catch|rescue)$/;

/** Follows a script's effects on files. */
export function runInline(shell: Shell, language: Language, code: string, args: readonly string[]): void {
  const namesItsScript = !shell.command.some((word) => /^-(c|e|p)$/.test(word));
  const items = language === 'javascript' || !namesItsScript ? [HOLE, ...args] : [...args];
  const isApp = namesItsScript && /\.\w+$/.test(args[0] ?? '');
  const script = { shell: subshell(shell), language, loadsSecrets: isApp || FILLS_ENVIRONMENT.test(code) };
  spend(shell, code.length / 100);
  const tokens = tokenize(code, language);
  const { entries } = shell.trace.disk;
  const before = new Set(entries.values());
  new Reader(script, tokens, new Map([['argv', { kind: 'list', items }]])).sequence();
  if (!tokens.some(({ text }) => BRANCH.test(text))) return;
  spend(shell, entries.size / 100);
  for (const entry of entries.values()) if (entry.kind === 'file' && !before.has(entry)) entry.inDoubt = true;
}
