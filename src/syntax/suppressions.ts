// Finds what silences a checker: directives in comments, attributes, and TypeScript's ways around its own types.
import { foldsOf } from './folds.ts';
import { extensionOf, type Language, languageOf } from './languages.ts';
import { type Token, tokenize, UNBRACKETED } from './tokens.ts';

export interface Suppression {
  /** As people call it, such as `@ts-ignore`. */
  name: string;
  /** Spellings with one effect share a family. */
  family: string;
  /** The rule that is silenced; empty for all of them. */
  rule: string;
  /** A cast, a comment or attribute for the code beside it, or one for a whole file or region. */
  reach: 'cast' | 'line' | 'file';
  at: number;
}

type Directive = readonly [pattern: RegExp, reach: 'line' | 'file', family?: string];

/** Each matches at the start of a comment, as the tools require. Group 1 is the name, and group 2 lists the rules. */
const DIRECTIVES: readonly Directive[] = [
  [/^(@ts-(?:ignore|expect-error))/, 'line', 'type error'],
  [/^(@ts-nocheck|@noflow)\b/, 'file'],
  [/^((?:es|ox|style)lint-disable-(?:next-)?line)\b((?:(?!--).)*)/, 'line', 'lint'],
  [/^((?:es|ox|style)lint-disable|tslint:disable\S*|deno-lint-ignore-file)(?![\w-])((?:(?!--).)*)/, 'file'],
  [/^(eslint)\s(?:.*?[\s,"'])??([\w@/-]+)["']?\s*:\s*\[?\s*["']?(?:off|0|warn|1)\b/, 'file'],
  [/^(biome-ignore-(?:all|start))\s+(?!format)([^:\s]*)/, 'file'],
  [/^(biome-ignore|deno-lint-ignore|svelte-ignore)\s+(?!format)([^:\s]*)/, 'line'],
  [/^(\$Flow(?:FixMe|Ignore|ExpectedError)|@vue-(?:ignore|expect-error|skip))/, 'line'],
  [/^((?:istanbul|c8|v8) ignore (?:file|start)|node:coverage disable)/, 'file'],
  [
    /^((?:istanbul|c8|v8|node:coverage) ignore(?! stop)|pragma:? ?no ?(?:cover|branch)|:nocov:|@codeCoverageIgnore(?!End))/i,
    'line',
    'coverage',
  ],
  [/^((?:type|pyright|ty|pyrefly): ?ignore)\b(?:\[([^\]]*))?/, 'line', 'type error'],
  [
    /^(mypy: ?(?:ignore-errors|disable-error-code|allow-|no-)|pyright: ?(?:basic|\w+ ?= ?(?:false|none))|pyre-ignore-all-errors)(.*)/,
    'file',
  ],
  [/^((?:flake8|ruff): ?noqa|ruff: ?disable|pylint: ?skip-file)\b:?(.*)/i, 'file'],
  [/^(noqa)\b(?:: ?((?:[A-Z]+\d+[, ]*)+))?/i, 'line'],
  [/^((?:pylint|pytype): ?disable(?:-next)?) ?= ?([\w, -]*)/, 'line'],
  [
    /^(nosec|NOSONAR|nosemgrep|pyre-(?:ignore|fixme)|NOLINT\w*|noinspection|ReSharper disable|Stryker disable|deepcode ignore|(?:lgtm|codeql)(?=\[))\b/,
    'line',
  ],
  [/^(nolint)(?:: ?([\w,-]+(?:(?<=,) [\w,-]+)*)|\s*$|\s*\/\/)/, 'line'],
  [/^(lint:(?:file-)?ignore|revive:disable\S*|pragma warning disable|nullable disable)\b ?([\w,]*)/, 'line'],
  [/^((?:rubocop|standard ?:|standard) ?: ?(?:disable|todo))\b([\w/, ]*)/, 'line'],
  [/^(typed: (?:ignore|false)|phpcs:(?:ignoreFile|disable))\b/, 'file'],
  [/^(@phpstan-ignore\S*|@psalm-suppress|phpcs:ignore|@SuppressWarnings)/, 'line'],
  [/^@type ?\{(any)\}/, 'line', 'any'],
];

/** Rules out most files, and most blocks of the others, before they are tokenized. */
const HINT =
  /any|unknown|as\s+never|lgtm|codeql|ignore|disable|noqa|allow|expect-|suppress|no(?:lint|check|sec|sonar|semgrep|cov|flow|inspection)|no ?(?:cover|branch)|eslint|py(?:right|re)|mypy|skip|FixMe|Expected|rubocop|typed:|Coverage|no_type_check/i;

const ATTRIBUTE = /^(?:Suppress(?:Warnings|FBWarnings|Lint|Message)?|ExcludeFromCodeCoverage|no_type_check)$/;
const BEFORE_TYPE = /^(?:[:<,|&=[(?]|=>|\.\.\.|as|extends|keyof|satisfies|readonly|is)$/;

const withRules = (found: Omit<Suppression, 'rule'>, rules = ''): Suppression[] =>
  (rules.match(/[\w@][\w@/:.-]*/g) ?? ['']).map((rule) => ({ ...found, rule }));

function inComment({ text, start }: Token): Suppression[] {
  // A directive may follow another comment on its line, or stand on any line of a block.
  return text.split(text.startsWith('#') ? /(?=#)/ : '\n').flatMap((piece) => {
    const said = piece
      .replace(/^(?:<!--|[\s/*#])+/, '')
      .slice(0, 500)
      .replace(/\*\/|-->/, '');
    for (const [pattern, reach, family] of DIRECTIVES) {
      const [, name, rules] = pattern.exec(said) ?? [];
      if (name) return withRules({ name, family: family ?? name, reach, at: start }, rules);
    }
    return [];
  });
}

function inTypeScript(code: Token[]): Suppression[] {
  const text = (at: number): string => code[at]?.text ?? '';
  const isImported = (at: number): boolean =>
    code.slice(at, at + 40).some((one, ahead) => one.text === '}' && text(at + ahead + 1) === 'from');
  const isValueToo = code.some(
    (token, at) =>
      token.text === 'any' &&
      (/^(?:const|let|var|function|import)$/.test(text(at - 1)) ||
        (/^[(,]$/.test(text(at - 1)) && text(at + 1) === ')' && text(at + 2) === '=>') ||
        (/^[{,]$/.test(text(at - 1)) && /^[,}]$/.test(text(at + 1)) && isImported(at))),
  );
  return code.flatMap((token, at) => {
    if (token.kind !== 'word') return [];
    const [previous, next] = [text(at - 1), text(at + 1)];
    const cast = (name: string): Suppression[] => [{ name, family: name, rule: '', reach: 'cast', at: token.start }];
    if (token.text === 'unknown' && previous === 'as' && text(next === ')' ? at + 2 : at + 1) === 'as')
      return cast('as unknown as');
    if (token.text === 'unknown' && previous === '<' && text(at - 2) === '>' && next === '>')
      return cast('as unknown as');
    if (token.text === 'never' && previous === 'as') return cast('as never');
    if (token.text !== 'any' || !BEFORE_TYPE.test(previous)) return [];
    if (previous === 'as') return text(at - 2) === '*' ? [] : cast('any');
    const isName =
      /^(?:\.|\?\.)$/.test(next) ||
      (previous === ',' && next === '}') ||
      (next === '(' && code[at + 1]?.indent === -1) ||
      (/^[,(]$/.test(previous) && /^(?:[:=?]|=>)$/.test(next) && text(at + 2) !== '>');
    const isType = previous === '<' || /^[[>]$/.test(next) || (previous === ':' && /^[)=;]$/.test(next));
    return isName || (isValueToo && !isType) ? [] : cast('any');
  });
}

function inAttributes(code: Token[], { name: language }: Language): Suppression[] {
  return code.flatMap(({ text, start }, at) => {
    const back = (steps: number): string => code[at - steps]?.text ?? '';
    if (
      language === 'python' &&
      /^"?Any$/.test(text) &&
      /^cast\((?:\w+\.)?$/.test(back(1) === '.' ? [4, 3, 2, 1].map(back).join('') : back(2) + back(1))
    ) {
      return [{ name: 'cast(Any, …)', family: 'any', rule: '', reach: 'cast' as const, at: start }];
    }
    const rust =
      language === 'rust' &&
      /^(?:allow|expect|coverage)$/.test(text) &&
      code[at + 1]?.text === '(' &&
      code[at + 2]?.text !== 'on';
    if (!rust && !ATTRIBUTE.test(text)) return [];
    const lead = code
      .slice(Math.max(0, at - 12), at)
      .map((token) => token.text)
      .join('');
    if (!(rust ? /#!?\[(?:cfg_attr\([^\]]*,)?$/ : /[@[](?:\w+[.:])*$/).test(lead)) return [];
    const rest = code[at + 1]?.text === '(' ? code.slice(at + 2, at + 60) : [];
    const listed = rest.slice(
      0,
      rest.findIndex((token) => /^(?:\)|reason|Justification)$/.test(token.text)),
    );
    const found = { name: rust ? `#[${text}]` : text, family: 'attribute', at: start };
    return withRules(
      { ...found, reach: back(2) === '!' ? 'file' : 'line' },
      listed.map((token) => token.text).join(''),
    );
  });
}

/** Outside its scripts, a component holds only markup, whose comments are kept as they are. */
const scriptsOf = (text: string): string =>
  text.replace(/(?:^|<\/script>)[\s\S]*?(?:<script\b[^>]*>|$)/g, (markup) =>
    markup.replace(/<!--(.{0,500}?)-->|[^\n]/g, (all, said) =>
      said === undefined ? ' ' : `/*  ${said} */`.slice(0, all.length),
    ),
  );

/** Throws `TooDeep` for templates or elements that nest beyond the limit. */
export function findSuppressions(path: string, text: string): Suppression[] {
  const component = /^(?:vue|svelte)$/.test(extensionOf(path));
  const language = languageOf(component || path.endsWith('.astro') ? '.ts' : path);
  const hinted = (code: string): boolean => HINT.test(code) || (language?.name === 'rust' && code.includes('expect'));
  if (!language || !hinted(text)) return [];
  const source = component ? scriptsOf(text) : text;
  // A parenthesis may list the rules of the attribute before it.
  const skips = (bracket: string, start: number, end: number): boolean =>
    (bracket === '{' || bracket === UNBRACKETED || language.name === 'js') && !hinted(source.slice(start, end));
  const tokens = tokenize(source, language, { folds: foldsOf(source, language), skips });
  const code = tokens.filter(({ kind }) => kind !== 'comment');
  const comments = tokens.filter(({ kind }) => kind === 'comment').flatMap(inComment);
  const typed = language.name === 'js' && !/\.[cm]?jsx?$/.test(path);
  const inCode = typed ? inTypeScript(code) : language.name === 'js' ? [] : inAttributes(code, language);
  return [...comments, ...inCode].sort((a, b) => a.at - b.at);
}
