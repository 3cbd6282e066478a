import { HOLE } from '../holes.ts';
import { type Shell, spend, subshell } from '../shell.ts';
import { Reader } from './evaluate.ts';
import { type Language, tokenize } from './tokens.ts';

/** Setting variables under computed names, as a script does that parses `.env` itself. */
const FILLS_ENVIRONMENT = /\b(process\.env|os\.environ)(\[\w[^\]\n]{0,40}\] *(\?\?|\|\|)?=(?!=)|\.setdefault\(\w)/;

/** Follows a script's effects on files. */
export function runInline(shell: Shell, language: Language, code: string, args: readonly string[]): void {
  const namesItsScript = !shell.command.some((word) => /^-(c|e|p)$/.test(word));
  const items = language === 'javascript' || !namesItsScript ? [HOLE, ...args] : [...args];
  const script = { shell: subshell(shell), language, loadsSecrets: FILLS_ENVIRONMENT.test(code) };
  spend(shell, code.length / 100);
  new Reader(script, tokenize(code, language), new Map([['argv', { kind: 'list', items }]])).sequence();
}
