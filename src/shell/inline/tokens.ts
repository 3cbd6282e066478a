import { HOLE } from '../holes.ts';

export type Language = 'javascript' | 'python' | 'ruby' | 'perl' | 'php';

export type Token =
  | { kind: 'name' | 'number' | 'mark'; text: string }
  /** Literal pieces alternate with the code of interpolations. */
  | { kind: 'string'; text: ''; pieces: string[] }
  | { kind: 'regexp'; text: ''; source: string; flags: string };

const ESCAPES: Record<string, string> = { n: '\n', t: '\t', r: '\r', '\n': '' };
const BEFORE_REGEXP = /^[(,=:[!&|?{;\n]$/;

function unescaped(text: string, language: Language): string {
  return text.replace(/\\(x[\da-f]{2}|u[\da-f]{4}|.)/gis, (whole, code: string) => {
    if (code.length > 1) return String.fromCharCode(Number.parseInt(code.slice(1), 16));
    if (/[0-7abfvuUN]/.test(code)) return HOLE;
    return ESCAPES[code] ?? (language === 'javascript' || /[\\'"]/.test(code) ? code : whole);
  });
}

function stringPieces(body: string, prefix: string, quote: string, language: Language): string[] {
  const isFormat = /f/i.test(prefix);
  const interpolation = isFormat
    ? /(?<!\{)\{([^{}]+)\}/
    : quote === '`'
      ? /(?<!\\)\$\{([^{}]*)\}/
      : quote === '"' && language !== 'python' && language !== 'javascript'
        ? /#\{([^{}]*)\}|(?<!\\)\$(?=\w)/
        : undefined;
  const isRaw = /r/i.test(prefix) || (quote === "'" && language !== 'python' && language !== 'javascript');
  return (interpolation ? body.split(interpolation) : [body]).map((piece = HOLE, index) => {
    if (index % 2 === 1) return piece;
    const text = isFormat ? piece.replace(/([{}])\1/g, '$1') : piece;
    return isRaw ? text : unescaped(text, language);
  });
}

/** Enough of each language's lexical rules to tell code from strings and comments. */
export function tokenize(code: string, language: Language): Token[] {
  // A here-document is not told from code, and its backticks are most often Markdown's.
  const runsBackticks = language !== 'javascript' && !/<<[~-]?['"]?[A-Z]/.test(code);
  const tokens: Token[] = [];
  const comment = language === 'javascript' || language === 'php' ? /\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/y : /#.*/y;
  const opening = language === 'python' ? /([rbfu]{0,2})("""|'''|"|')/iy : /()(["'`])/y;
  let at = 0;
  const take = (expression: RegExp): RegExpExecArray | null => {
    expression.lastIndex = at;
    const match = expression.exec(code);
    at += match?.[0].length ?? 0;
    return match;
  };

  while (at < code.length) {
    if (take(/[ \t\r]+|\\\n/y) || take(comment)) continue;
    const [, prefix = '', quote] = take(opening) ?? [];
    if (quote) {
      const start = at;
      while (at < code.length && !code.startsWith(quote, at)) at += code[at] === '\\' ? 2 : 1;
      const pieces = stringPieces(code.slice(start, at), prefix, quote, language);
      if (quote === '`' && runsBackticks) tokens.push({ kind: 'name', text: 'system' });
      tokens.push({ kind: 'string', text: '', pieces });
      at += quote.length;
      continue;
    }
    const mayBeRegExp = language === 'javascript' && BEFORE_REGEXP.test(tokens.at(-1)?.text ?? ';');
    const [, source, flags = ''] =
      (mayBeRegExp && take(/\/((?:\\.|\[(?:\\.|[^\]\\\n]){0,200}\]|[^/[\\\n]){1,2000})\/(\w*)/y)) || [];
    if (source) {
      tokens.push({ kind: 'regexp', text: '', source, flags });
      continue;
    }
    const text = take(/[\w$]+|[=!<>+-]=+|=>|[\s\S]/y)?.[0] ?? '';
    tokens.push({ kind: /^\d/.test(text) ? 'number' : /^[\w$]/.test(text) ? 'name' : 'mark', text });
  }
  return tokens;
}
