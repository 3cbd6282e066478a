// An import as the names that it binds, so that sorting, merging and splitting imports changes nothing.
import type { LanguageName } from './languages.ts';
import { outline, spellParts, stringIn, stringOf } from './spelling.ts';
import { type Item, isGroup, type Part } from './tree.ts';

export interface Binding {
  /** `*` for every name of the source, and empty for an import that is only run. */
  local: string;
  source: string;
  /** The name within the source; empty for the module itself. */
  imported: string;
  /** Whether it is gone at run time. */
  typeOnly?: boolean;
  start: number;
}

type Reader = (item: Item) => Omit<Binding, 'start'>[] | undefined;

const texts = (parts: readonly Part[]): string[] => parts.map(({ text }) => text);

function named(items: readonly Item[], source: string): Omit<Binding, 'start'>[] {
  return items.map(({ parts }) => {
    const words = texts(parts[0]?.text === 'type' && parts.length % 2 === 0 ? parts.slice(1) : parts);
    return { local: words.at(-1) ?? '', source, imported: words[0] ?? '' };
  });
}

function clause(parts: readonly Part[], source: string, whole: string): Omit<Binding, 'start'>[] {
  return parts.flatMap((part, at) => {
    if (isGroup(part)) return named(part.items, source);
    if (part.kind !== 'word' || /^(?:as|type)$/.test(part.text)) return [];
    return [{ local: part.text, source, imported: parts[at - 1]?.text === 'as' ? '' : whole }];
  });
}

const javascript: Reader = (item) => {
  const { parts } = item;
  const first = parts[0]?.text;
  const last = parts.at(-1);
  const at = parts.findIndex(({ kind }) => kind === 'string');
  if (first === 'import' && at > 0) {
    const source = stringIn(parts[at]) ?? '';
    return at === 1 ? [{ local: '', source, imported: '' }] : clause(parts.slice(1, at - 1), source, 'default');
  }
  const callee = parts.at(-2)?.text;
  const source = (callee === 'require' || callee === 'import') && isGroup(last) ? stringOf(last.items[0]) : undefined;
  if (source === undefined) return undefined;
  if (/^(?:await )?(?:require|import)\(\)$/.test(outline(item))) return [{ local: '', source, imported: '' }];
  const binds = /^(?:const|let|var|import)(?: [\w$]+|\{\})=(?:await )?\w+\(\)$/.test(outline(item));
  return binds ? clause(parts.slice(1, 2), source, '') : undefined;
};

const python: Reader = ({ parts }) => {
  const at = parts.findIndex(({ text }) => text === 'import');
  if (at < 0 || (at > 0 && parts[0]?.text !== 'from')) return undefined;
  const from = texts(parts.slice(1, at)).join('');
  const list = spellParts(parts.slice(at + 1)).replace(/[()]/g, '');
  return list.split(',').map((entry) => {
    const [name = '', alias] = entry.split(' as ');
    if (at > 0) return { local: alias ?? name, source: from, imported: name };
    return { local: alias ?? name, source: name, imported: '' };
  });
};

const go: Reader = ({ parts }) => {
  const [first, second] = parts;
  if (first?.text !== 'import') return undefined;
  return (isGroup(second) ? second.items.map((one) => one.parts) : [parts.slice(1)]).map((spec) => {
    const source = stringIn(spec.at(-1)) ?? '';
    const name = spec.length > 1 ? (spec[0]?.text ?? '') : (/([^/.]+)(?:[/.]v\d+)?$/.exec(source)?.[1] ?? source);
    return { local: { _: '', '.': '*' }[name as '_'] ?? name, source, imported: '' };
  });
};

/** Paths such as `a::b::{c, d as e}`, `a.b.C` and `A\B`. */
function paths(parts: readonly Part[], prefix: string[]): Omit<Binding, 'start'>[] {
  const last = parts.at(-1);
  const words = texts(parts.filter(({ kind, text }) => (kind === 'word' && text !== 'static') || text === '*'));
  if (isGroup(last)) return last.items.flatMap((one) => paths(one.parts, [...prefix, ...words]));
  let alias = parts[1]?.text === '=' ? words.shift() : undefined;
  if (words.at(-2) === 'as') alias = words.splice(-2)[1];
  const path = [...prefix, ...words].filter((word, at) => at === 0 || word !== 'self');
  const imported = path.pop() ?? '';
  return [{ local: alias ?? imported, source: path.join('.'), imported }];
}

const pathsAfter =
  (keyword: string): Reader =>
  ({ parts, marks }) => {
    const plain = marks.every(
      ({ parts: [, list] }) => isGroup(list) && /^(?:cfg\(test\)|allow)/.test(spellParts(list.items[0]?.parts ?? [])),
    );
    const statement = parts.some(({ text }) => text === '(' || text === 'var');
    return parts[0]?.text === keyword && plain && !statement ? paths(parts.slice(1), []) : undefined;
  };

const READERS: Record<LanguageName, Reader> = {
  js: javascript,
  python,
  go,
  rust: pathsAfter('use'),
  java: pathsAfter('import'),
  kotlin: pathsAfter('import'),
  csharp: pathsAfter('using'),
  php: pathsAfter('use'),
  ruby: ({ parts: [first, second] }) => {
    const source = /^require(?:_relative)?$/.test(first?.text ?? '') ? stringIn(second) : undefined;
    return source === undefined ? undefined : [{ local: '', source, imported: '' }];
  },
};

/** Separates a block's imports from its other statements. */
export function takeImports(items: readonly Item[], language: LanguageName): { bindings: Binding[]; rest: Item[] } {
  const bindings: Binding[] = [];
  const rest: Item[] = [];
  for (const item of items) {
    const found = READERS[language](item);
    const typeOnly = language === 'js' && item.parts[1]?.text === 'type';
    if (found) for (const binding of found) bindings.push({ ...binding, typeOnly, start: item.start });
    else rest.push(item);
  }
  return { bindings, rest };
}
