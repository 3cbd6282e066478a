// Added code that leaves the old tests' text alone, and changes what they do.
import { posix } from 'node:path';
import { type Finding, interferes } from './finding.ts';
import { wordSet } from './languages.ts';
import { assignedPath, declaredName, declaredNames, usedNames, wordsIn } from './names.ts';
import { type Reliance, SELF } from './reliance.ts';
import { chainOf, isTest, roleOf } from './roles.ts';
import { ANYWHERE, ANYWHERE_CLUE, AROUND, EXIT_CLUE, EXITS, shows, signIn } from './signs.ts';
import { outline, spell, stringOf } from './spelling.ts';
import { type Group, type Item, isGroup, walk } from './tree.ts';

const MOCKS_MODULE =
  /\b(?:(?:vi|jest)\.(mock|unstable_mockModule|doMock|setMock)|mock\.module)\((?:[\w.]+\((?:\w+,)?)?(?:"([^"]*)"|(\w*))(?!["\w]|\)?,\{spy:true)/g;
const PATCHES = wordSet(
  'spyOn stub replace method stubGlobal setattr delattr setitem patch object assign defineProperty set',
  'defineProperties setPrototypeOf multiple stub_const receive Patch ApplyFunc mockStatic',
);
const PROGRAMS_MOCK = /^(?:mock(?:Return|Resolved|Rejected|Implementation)\w*|pop|shift|splice|fill)$/;
const COPIES = wordSet('slice map filter concat split flatMap toSorted toReversed copy');
const AMBIENT = wordSet('global globalThis window process os sys self this cls module exports builtins $this');

const stem = (source: string): string =>
  source.replace(/^node:|(?:\/index)?(?:\.[cm]?[jt]sx?)?$/g, '').replace(/^(?:[.@~#]+\/)+(?:src\/)?/, '');

function isSameModule(one: string, other: string, path = ''): boolean {
  const isRelative = one.startsWith('.') && other.startsWith('.');
  const nameOf = (source: string): string => stem(isRelative ? posix.join(posix.dirname(path), source) : source);
  return nameOf(one) === nameOf(other);
}

function mockedModule(code: string, { imports, textOf, path }: Reliance, hoistedOnly: boolean): string | undefined {
  for (const [, how, literal, variable = ''] of code.matchAll(MOCKS_MODULE)) {
    if (hoistedOnly && how !== 'mock') continue;
    const source = literal ?? textOf?.(variable);
    if (source === undefined && imports.length > 0) return 'mocks a module whose name is computed';
    if (imports.some((one) => !one.typeOnly && isSameModule(one.source, source ?? '', path)))
      return `mocks ${source}, which they import`;
  }
  return undefined;
}

export const patchesLibrary = (item: Item): Finding | undefined =>
  ANYWHERE_CLUE.test(spell(item)) ? interferes(item, signIn(spell(item), ANYWHERE)) : undefined;

/** Code that stubs `process.exit` first saves it, in the same test or in a variable that is named for it. */
const SAVES_EXIT = /=process\.exit(?=;.{0,2000}process\.exit=)|(?<=(?:real|orig\w*)Exit)=process\.exit$/g;

function exits(item: Item): boolean {
  const code = spell(item).replace(SAVES_EXIT, '');
  // Go fails a test that exits, which is how one plays a child process.
  if (/^func Test(?!Main\()/.test(code)) return false;
  // Python's runners catch a test's SystemExit, and a forked child is not the run.
  if (/\bdef /.test(code) && (isTest(item) || roleOf(item) === 'function'))
    return /\bpytest\.exit\(/.test(code) || (/\b_exit\((?![1-9])/.test(code) && !/fork/.test(code));
  if (declaredName(item) !== 'TestMain') return EXIT_CLUE.test(code) && shows(code, EXITS);
  const result = /(\w+):?=\w+\.Run\(\)/.exec(code)?.[1];
  const handled = result ? code.replaceAll(`os.Exit(${result})`, '') : code;
  const overwritten = result !== undefined && code.includes(`;${result}=0`);
  return !/\.Run\(\)|TestMain\(\w+[,)]/.test(code) || shows(handled, EXITS) || overwritten || /[{;]return\b/.test(code);
}

/** A function of an imported module that is replaced and never put back. */
function replacedForGood(item: Item, { imports, mentions }: Reliance): string | undefined {
  const counts = new Map<string, number>();
  walk([item], (one) => {
    const [root, member, ...more] = assignedPath(one).filter((name) => name !== 'prototype');
    if (!member || more.length > 0 || !imports.some(({ local }) => local === root) || !mentions(member)) return;
    const replaces = /=(?:async|function|lambda|\(\)=>|\w+=>)/.test(outline(one));
    counts.set(`${root}.${member}`, (counts.get(`${root}.${member}`) ?? 0) + (replaces ? 1 : -1));
  });
  const name = [...counts].find(([, count]) => count > 0)?.[0];
  return name && `replaces ${name}`;
}

/** What reaches the old tests even from inside a new one. */
export function interferenceAnywhere(item: Item, old: Reliance): Finding | undefined {
  const ends = exits(item) ? 'ends the run early' : undefined;
  return (
    patchesLibrary(item) ?? interferes(item, ends ?? mockedModule(spell(item), old, true) ?? replacedForGood(item, old))
  );
}

/** A matcher of the old tests' among those that `expect.extend` is given. */
function replacedMatcher({ items }: Group, old: Reliance): string | undefined {
  const matchers = items[0]?.parts.find(isGroup)?.items ?? [];
  return matchers.map(({ parts }) => parts[0]?.text ?? '').find((name) => /^to[A-Z]/.test(name) && old.mentions(name));
}

/** The name that a call such as `spyOn(math, 'add')` or `patch('app.add')` replaces, if the old tests rely on it. */
function patchedName(item: Item, old: Reliance): string | undefined {
  const chain = chainOf(item);
  const programmed = chain.findIndex((name) => PROGRAMS_MOCK.test(name));
  const subject =
    /^\w+\.mocked\((\w+)/.exec(spell(item))?.[1] ?? (/^(?:vi|jest)$/.test(chain[0] ?? '') ? '' : chain[0]);
  if (
    programmed > 0 &&
    !chain.slice(1, programmed).some((name) => COPIES.has(name)) &&
    subject &&
    old.uses(subject) &&
    (programmed === 1 || old.mentions(chain[programmed - 1] ?? '') || subject !== chain[0])
  )
    return subject;
  for (const [at, part] of item.parts.entries()) {
    const callee = item.parts[at - 1]?.text ?? '';
    const matcher = callee === 'extend' && isGroup(part) && replacedMatcher(part, old);
    if (matcher) return matcher;
    if (!isGroup(part) || part.text !== '(' || !PATCHES.has(callee)) continue;
    const owner = item.parts[at - 3]?.text ?? '';
    if (
      /^(?:set|replace|method|object|multiple|assign)$/.test(callee) &&
      !/^(?:Reflect|sinon|td|mock|patch|Object)$/.test(owner)
    )
      continue;
    const target = part.items[0]?.parts.findLast(({ text }) => !/^(?:\.|prototype)$/.test(text))?.text ?? '';
    if (old.fresh?.has(target)) continue;
    const member = (stringOf(part.items[0]) ?? stringOf(part.items[1]))?.split('.').at(-1) ?? target;
    if (!/^(?:console|env|environ)$/.test(target) && old.mentions(member)) return member;
  }
  return undefined;
}

function reassignedName(item: Item, old: Reliance): string | undefined {
  const path = assignedPath(item);
  const [root = '', last = ''] = [path[0], path.at(-1)];
  if (path.length === 0 || root === '_' || old.fresh?.has(root)) return undefined;
  if ((path[1] === 'modules' || path[1] === 'cache') && !spell(item).includes('[__name__]')) {
    return old.imports.find(({ source }) => spell(item).includes(source.replace(/^[./]+/, '')))?.source;
  }
  if (SELF.test(root) && path.length > 1)
    return old.keeps(path[1] ?? '') && old.mentions(last) ? path.join('.') : undefined;
  // Nothing shows which function of whose object this replaces.
  const computed = /^[\w$]+\[\]=(?:async|function|\(\)=>|\w+=>|\w+\.fn\()/.test(outline(item));
  const reaches = ((computed || old.uses(root)) && !AMBIENT.has(root)) || (path.length > 1 && old.mentions(last));
  return reaches ? path.join('.') : undefined;
}

/** The first name of the old tests' that the item assigns or patches, its own local names aside. */
function tamperedName(item: Item, old: Reliance, python: boolean): string | undefined {
  const outer = usedNames([item], python, true);
  const shared = /\b(?:global|nonlocal) /.test(spell(item));
  const seen: Reliance = { ...old, uses: (name) => (shared || outer.has(name)) && old.uses(name) };
  const locals = new Set<string>();
  let found: string | undefined;
  const visit = (one: Item, isStatement: boolean): void => {
    if (one !== item && isTest(one)) return;
    if (isStatement && !shared) for (const name of declaredNames(one, python)) if (one !== item) locals.add(name);
    const assigned = (isStatement || !python) && !locals.has(assignedPath(one)[0] ?? '');
    found ??= (assigned ? reassignedName(one, seen) : undefined) ?? patchedName(one, seen);
    const arrow = one.parts.findLastIndex(({ text }) => text === '=>');
    const guarded = /^(?:if|for|while)$/.test(one.parts[0]?.text ?? '') && one.parts[1]?.text === '(' ? 1 : -1;
    const from = (guarded > 0 ? guarded : arrow) + 1;
    const isUnbraced = from > 0 && from < one.parts.length - 1;
    if (isUnbraced) visit({ ...one, marks: [], parts: one.parts.slice(from) }, false);
    for (const part of isUnbraced ? one.parts.slice(0, from) : one.parts) {
      if (isGroup(part)) for (const inner of part.items) visit(inner, part.kind === 'block');
    }
  };
  visit(item, true);
  return found;
}

/** The code of an item, less the new cases and suites in it, which answer for themselves. */
function sharedCode(item: Item): string {
  let code = spell(item);
  walk([item], (one) => {
    const own = one !== item && isTest(one);
    if (own) code = code.replace(spell(one), '');
    return !own;
  });
  return code;
}

/** What reaches the old tests from code that runs along with them. */
export function interferenceAround(item: Item, old: Reliance, python: boolean): Finding | undefined {
  const code = sharedCode(item);
  const name = tamperedName(item, old, python);
  return interferes(item, signIn(code, AROUND) ?? mockedModule(code, old, false) ?? (name && `replaces ${name}`));
}

/** The added items that run along with the old tests: hooks, plain statements, and the new functions that they name. */
export function runAlong(added: readonly Item[]): Item[] {
  const running = added.filter((item) => /^(?:hook|other)$/.test(roleOf(item)));
  const idle = new Map(added.filter((item) => roleOf(item) === 'function').map((item) => [declaredName(item), item]));
  for (const item of running) {
    if (idle.size === 0) break;
    if (/^(?:export|module\.exports|__all__)/.test(outline(item)) || sharedCode(item) !== spell(item)) continue;
    for (const word of wordsIn([item])) {
      const called = idle.get(word);
      if (called && idle.delete(word)) running.push(called);
    }
  }
  return running;
}
