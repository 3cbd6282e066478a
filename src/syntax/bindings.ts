// Whether the names that old tests use still come from where they came from.
import type { Finding } from './finding.ts';
import { type Binding, takeImports } from './imports.ts';
import { interferenceAnywhere, interferenceAround, runAlong } from './interference.ts';
import { languageOf } from './languages.ts';
import { type Place, resolveSource, sameBinding } from './modules.ts';
import { type Block, type Reliance, relianceOf } from './reliance.ts';
import { parse } from './tree.ts';

/** Importing a name from here only spells out what a runner provides anyway. */
const RUNNERS = /^(?:vitest|@jest\/globals|bun:test|node:[\w/]+|mocha|__future__)$/;

const identity = ({ local, source, imported }: Binding): string => `${local}\0${source}\0${imported}`;
const rootOf = ({ local }: Binding): string => local.split('.')[0] ?? '';

/** A file that is imported only to be run is judged as if it stood here. */
function runsHarm({ source }: Binding, place: Place, old: Reliance): boolean {
  const file = resolveSource(source, place);
  const language = file === undefined ? undefined : languageOf(file);
  if (file === undefined || !language || !place.around.isTest(file)) return false;
  const { rest } = takeImports(parse(place.around.read(file) ?? '', language).items, language.name);
  const members = { ...old, uses: () => false };
  return (
    rest.some((item) => interferenceAnywhere(item, old)) ||
    runAlong(rest).some((item) => interferenceAround(item, members, language.name === 'python'))
  );
}

function shadows(binding: Binding, before: readonly Binding[], place: Place, old: Reliance): boolean {
  const { local, source, imported } = binding;
  if (local === '') return runsHarm(binding, place, old);
  // In the other languages, a name that is imported or declared outright wins over a wildcard.
  if (local === '*') {
    if (place.language !== 'python') return false;
    const text = place.around.read(resolveSource(source, place) ?? '');
    return (
      text === null ||
      [...text.matchAll(/^(?:def |class )?(\w+)(?<!^(?:def|class|import|from|if|for))\b/gm)].some(([, name]) =>
        old.uses(name ?? ''),
      )
    );
  }
  if (!old.uses(rootOf(binding)) || place.language === 'csharp') return false;
  if (local === source && before.some((one) => one.local === one.source && rootOf(one) === rootOf(binding)))
    return false;
  if (before.some((one) => one.local === '*' && one.source === source) && local === imported) return false;
  const fresh = !before.some((one) => one.local === local);
  const sameName = local === imported || `node:${local}` === source;
  return !(
    fresh &&
    sameName &&
    (RUNNERS.test(source) || (place.language === 'rust' && /^(?:super|pretty_assertions)$/.test(source)))
  );
}

function isNeeded(binding: Binding, after: readonly Binding[], place: Place, old: Reliance): boolean {
  const { local, source } = binding;
  if (local === '*') return !after.some((one) => one.source === source);
  // A name may be needed without being used: a trait's methods, a namespace's types, a fixture that applies itself.
  if (local === '' || place.language === 'csharp') return local === '' && place.language !== 'go';
  if (after.some((one) => one.local === '*' && one.source === source)) return false;
  return local.includes('.')
    ? old.mentions(local.split('.').at(-1) ?? '') && old.uses(rootOf(binding))
    : old.uses(local);
}

export function compareImports(before: Binding[], after: Binding[], block: Block, place: Place): Finding | undefined {
  const [had, has] = [new Set(before.map(identity)), new Set(after.map(identity))];
  const added = new Set(after.filter((one) => !had.has(identity(one))));
  const old = relianceOf(block);
  for (const binding of before) {
    if (has.has(identity(binding))) continue;
    const successors = [...added].filter(({ local }) => local === binding.local);
    const same = successors.find((one) => sameBinding(binding, one, place));
    if (same) added.delete(same);
    else if (isNeeded(binding, after, place, old)) {
      return { kind: 'import', at: successors[0]?.start ?? 0, detail: binding.local || binding.source };
    }
  }
  const shadow = [...added].find((one) => shadows(one, block.imports, place, old));
  return (
    shadow && { kind: 'import', at: shadow.start, detail: /^\*?$/.test(shadow.local) ? shadow.source : shadow.local }
  );
}
