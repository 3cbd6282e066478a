// Configuration files as their settings, without layout or comments.
import { canonical, isRecord, parseJson } from './data.ts';
import { extensionOf, type Language, languageOf } from './languages.ts';
import { keyOf, keyOfPart } from './likeness.ts';
import { type Item, isGroup, type Part, parse } from './tree.ts';

/** Dotted names, each with a text that stands for its value. */
export type Settings = Map<string, string>;

const syntaxOf = (extension: string): Language => languageOf(`.${extension}`) as Language;
const nameOf = (parts: readonly Part[]): string =>
  parts.map((part) => (isGroup(part) ? nameOf(part.items[0]?.parts ?? []) : part.text.replace(/^"/, ''))).join('');

/** TOML's comments, strings, brackets and lines are Python's. */
function toml(text: string): Settings {
  const settings: Settings = new Map();
  const read = ({ parts }: Item, prefix: string): void => {
    const at = parts.findIndex((part) => part.text === '=');
    const [name, written] = [prefix + nameOf(parts.slice(0, at)), parts.slice(at + 1)];
    const [value] = written;
    if (isGroup(value) && value.text === '{') for (const inner of value.items) read(inner, `${name}.`);
    else settings.set(name, (settings.get(name) ?? '') + written.map(keyOfPart).join(' '));
  };
  let section = '';
  for (const item of parse(text, syntaxOf('py')).items) {
    if (item.parts[0]?.text === '[') section = `${nameOf(item.parts)}.`;
    else read(item, section);
  }
  return settings;
}

function ini(text: string): Settings {
  const settings: Settings = new Map();
  let [section, name] = ['', ''];
  for (const line of text.split('\n').filter((one) => !/^\s*(?:[#;]|$)/.test(one))) {
    const [, header, key, value = line] = /^(?:\[(.*)\]|([^\s=:][^=:]*)[=:](.*))/.exec(line) ?? [];
    if (header !== undefined) section = header;
    else {
      if (key !== undefined) name = `${section}.${key.trim()}`;
      settings.set(name, `${settings.get(name) ?? ''} ${value.trim()}`.trim());
    }
  }
  return settings;
}

function json(text: string): Settings | undefined {
  const value = parseJson(text);
  if (!isRecord(value)) return undefined;
  const entries = Object.entries(value).flatMap(([key, inner]) =>
    isRecord(inner)
      ? Object.entries(inner).map(([name, one]) => [`${key}.${name}`, one] as const)
      : [[key, inner] as const],
  );
  return new Map(entries.map(([name, one]) => [name, typeof one === 'string' ? one : canonical(one)]));
}

/** Undefined for a file that does not parse. */
export function settingsOf(path: string, text: string): Settings | undefined {
  const extension = extensionOf(path);
  return extension === 'json' ? json(text) : extension === 'toml' ? toml(text) : ini(text);
}

/** Lines with their depth in place of their indentation, which is all that matters of it in YAML. */
function outlineOfLines(text: string): string {
  const indents: number[] = [];
  const lines = text.split('\n').filter((line) => !/^\s*(?:#(?!!)|$)/.test(line));
  return lines
    .map((line) => {
      const indent = line.search(/\S/);
      while (indent <= (indents.at(-1) ?? -1)) indents.pop();
      const words = line.match(/"[^"]*"|'[^']*'|#.*|[[\]{},]|[^\s[\]{},]+/g) ?? [];
      const code = words.filter((word) => !/^#(?!!)/.test(word)).map((word) => word.replace(/^'([^"$]*)'$/, '"$1"'));
      return `${indents.push(indent)} ${code.join(' ')}`;
    })
    .join('\n');
}

/** Equal for two texts of a file that differ only in formatting and comments. */
function meaningOf(path: string, text: string): string {
  const extension = extensionOf(path);
  const value = parseJson(text);
  if (value !== undefined) return canonical(value);
  const language = /^json[c5]?$/.test(extension) ? syntaxOf('ts') : languageOf(path);
  if (language) {
    const tree = parse(language.name === 'js' && /^json/.test(extension) ? `_=${text}` : text, language);
    return tree.items.map(keyOf).join('\n');
  }
  if (/^(?:toml|ini|cfg)$/.test(extension)) return canonical(Object.fromEntries(settingsOf(path, text) ?? []));
  return outlineOfLines(text);
}

/** JSON with comments and JSON without are read in two ways, so both are tried. */
export const sameMeaning = (path: string, before: string, after: string): boolean =>
  meaningOf(path, before) === meaningOf(path, after) ||
  (/\.json[c5]?$/.test(path) && meaningOf(path, `${before}\n//`) === meaningOf(path, `${after}\n//`));
