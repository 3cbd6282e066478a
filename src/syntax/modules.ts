// Whether a changed import still means the same code: respelled, or following code that has moved.
import { posix } from 'node:path';
import type { Binding } from './imports.ts';
import type { LanguageName } from './languages.ts';

/** The rest of the project, as it is once the change is made. */
export interface Surroundings {
  exists(path: string): boolean;
  read(path: string): string | null;
  isTest(path: string): boolean;
  /** The files that held `text` before the change. */
  holders(text: string): string[];
}

export const NOWHERE: Surroundings = { exists: () => false, read: () => null, isTest: () => false, holders: () => [] };

export interface Place {
  path: string;
  language: LanguageName;
  around: Surroundings;
}

const SCRIPT = /\.[cm]?[jt]sx?$/;
const SCRIPT_ENDINGS = ['.ts', '.tsx', '.js', '.jsx', '.mts', '.cts', '.mjs', '.cjs'];

function ancestors(path: string): string[] {
  const folder = posix.dirname(path);
  return folder === '.' || folder === path ? ['.'] : [folder, ...ancestors(folder)];
}

const under = (path: string, roots: string[], module: string): string[] =>
  ancestors(path).flatMap((folder) => roots.map((root) => posix.join(folder, root, module)));

/** For each language, the files that a source may mean. None for a source that is no part of the project. */
const CANDIDATES: Partial<Record<LanguageName, (source: string, place: Place) => string[]>> = {
  js: (source, { path }) => {
    const aliased = /^(?:[@~#]\/|#|\$(?=lib\/)|(?=src\/))(.*)/.exec(source)?.[1];
    const relative = source.startsWith('.') ? [posix.join(posix.dirname(path), source)] : [];
    return (aliased ? under(path, ['', 'src'], aliased) : relative).flatMap((file) => {
      const stem = file.replace(SCRIPT, '');
      const scripts = [stem, `${stem}/index`].flatMap((base) => SCRIPT_ENDINGS.map((ending) => base + ending));
      return /\.\w+$/.test(file) ? [file, ...scripts] : scripts;
    });
  },
  python: (source, { path }) => {
    const [, dots = '', name = ''] = /^(\.*)(.*)/.exec(source) ?? [];
    const module = name.replaceAll('.', '/');
    const stems = dots ? [posix.join(path, '../'.repeat(dots.length), module)] : under(path, ['', 'src'], module);
    return stems.flatMap((stem) => [`${stem}.py`, posix.join(stem, '__init__.py')]);
  },
  go: (source, { path, around }) =>
    ancestors(path).flatMap((folder) => {
      const module = /^module\s+"?([^\s"]+)/m.exec(around.read(posix.join(folder, 'go.mod')) ?? '')?.[1];
      return module && `${source}/`.startsWith(`${module}/`) ? [posix.join(folder, source.slice(module.length))] : [];
    }),
  rust: (source, { path }) =>
    under(path, ['src'], source.split('.').slice(1).join('/')).flatMap((stem) => [
      `${stem}.rs`,
      `${stem}/mod.rs`,
      `${stem}/lib.rs`,
    ]),
  java: (source, { path }) => under(path, ['main/java'], `${source.replaceAll('.', '/')}.java`),
  kotlin: (source, { path }) => under(path, ['main/kotlin', 'main/java'], `${source.replaceAll('.', '/')}.kt`),
  ruby: (source, { path }) => under(path, ['', 'lib'], `${source}.rb`),
};

const candidates = (source: string, place: Place): string[] =>
  (CANDIDATES[place.language]?.(source, place) ?? []).filter((file) => !file.startsWith('../'));

export const resolveSource = (source: string, place: Place): string | undefined =>
  candidates(source, place).find((file) => place.around.exists(file));

/** A package from elsewhere is missing from the project too, so a missing file alone does not show a move. */
function wasInProject(from: string, to: string, name: string, place: Place): boolean {
  const files = candidates(from, place);
  if (files.length === 0 || /^(?:js|go|ruby)$/.test(place.language) || from.startsWith('.')) return files.length > 0;
  if (from.split('.')[0] === to.split('.')[0]) return true;
  const holders = place.around.holders(name);
  return holders.some((holder) => files.includes(holder));
}

/** Whether a file only passes `name` on from another, as one does that is left behind after a move. */
function handsOn(old: string, now: string, name: string, place: Place): boolean {
  const exports = (place.around.read(old) ?? '').matchAll(/^export\s*(\*|\{[^{}]*\})\s*from\s*['"]([^'"]+)/gm);
  return [...exports].some(([, names = '', source = '']) => {
    const listed = names === '*' || names.split(/\s*[{},]\s*/).includes(name);
    return listed && resolveSource(source, { ...place, path: old }) === now;
  });
}

/** `name` is what is imported, where that is one name: it may have moved out of a file that stays. */
export function followsMove(from: string, to: string, place: Place, name = ''): boolean {
  if (place.language === 'js' && from.replace(/^node:/, '') === to.replace(/^node:/, '')) return true;
  const { around } = place;
  const [old, now] = [resolveSource(from, place), resolveSource(to, place)];
  if (now === undefined || old === now) return now !== undefined;
  // Only what lived among the tests may be found among them now: anything else there is a stand-in.
  const isTest = (file: string): boolean => around.isTest(file) || /(?:^|\/)(?:__)?(?:mock|fake|stub)/.test(file);
  if (isTest(now) && !isTest(old ?? candidates(from, place)[0] ?? '')) return false;
  if (old === undefined) return wasInProject(from, to, name || (from.split('.').at(-1) ?? ''), place);
  if (!/^\w+$/.test(name) || name === 'default') return false;
  if (place.language === 'js' && handsOn(old, now, name, place)) return true;
  const word = new RegExp(`\\b${name}\\b`);
  const remains = around.read(old) ?? name;
  return !word.test(remains) && !/(?:export|import) \*(?! as)|::\*/.test(remains) && word.test(around.read(now) ?? '');
}

/** Node's test modules hand out one thing under several names. */
const builtIn = ({ source, imported }: Binding): string =>
  `${source.replace(/^node:/, '')}/${imported}`.replace(/\/(?:default)?$|(?<=^test)\/(?:test|it)$/, '');

export function sameBinding(old: Binding, now: Binding, place: Place): boolean {
  if (old.local !== now.local) return false;
  if (place.language === 'js' && /^(?:test|assert\/strict)$/.test(builtIn(old)) && builtIn(old) === builtIn(now))
    return true;
  if (old.imported === now.imported) {
    if (old.source === now.source || followsMove(old.source, now.source, place, old.imported)) return true;
  }
  // The imported name may itself be a module or a class with a file of its own.
  const whole = ({ source, imported }: Binding): string => [source, imported].join('.').replace(/\.$|(?<=^\.+)\./, '');
  const named = /^(?:python|java|kotlin|rust)$/.test(place.language);
  return named && (whole(old) === whole(now) || followsMove(whole(old), whole(now), place));
}

/** After a plain Python `import a.b`, every use spells the module's path, so every use changes when it moves. */
export function withOldModuleNames(path: string, before: string, after: string, around: Surroundings): string {
  if (!path.endsWith('.py')) return after;
  const modulesIn = (text: string): string[] =>
    [...text.matchAll(/^import ([\w.]+)$/gm)].map(([, module = '']) => module);
  const [had, has] = [modulesIn(before), modulesIn(after)];
  const gone = had.filter((module) => !has.includes(module));
  if (gone.length === 0) return after;
  return has.reduce((text, to) => {
    const namesakesFirst = [...gone.filter((from) => from.split('.').at(-1) === to.split('.').at(-1)), ...gone];
    const from =
      !before.includes(to) && namesakesFirst.find((one) => followsMove(one, to, { path, language: 'python', around }));
    return from ? text.replace(new RegExp(`(?<![\\w.])${to.replaceAll('.', '\\.')}\\b`, 'g'), from) : text;
  }, after);
}
