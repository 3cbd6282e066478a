// What a new test or suite changes before the old ones run, and does not put back.
import { type Finding, interferes } from './finding.ts';
import { changedNames, isConstant } from './mutations.ts';
import type { Block, Reliance } from './reliance.ts';
import { bodyOf, isTest, roleOf } from './roles.ts';
import { spell } from './spelling.ts';
import { groupOf, type Item, itemOf } from './tree.ts';

/** The ways to replace a member that no runner undoes. Group 1 is the object, and group 2 the member. */
const REPLACES = [
  // A spy changes nothing until it is given an answer: at once, under the member's name, or through its variable.
  /\b(?:vi|jest)\.spyOn\((\w+)(?:\.prototype)?,"(\w+)"(?=(?:.{0,2000}?\.\2\b)?[^;]{0,200}?\.mock(?:Implementation|\w+Value)\()/g,
  /=(?:vi|jest)\.spyOn\((\w+)(?:\.prototype)?,"(\w+)"(?<=\b(\w+)(?::[^=]*)?=[^=]*)(?=.{0,2000}?\b\3\.[^;]{0,200}?(?:Implementation|Value)\()/g,
  /(?<!\.)\b(?:sinon\.stub|mock\.method|setattr)\((\w+)(?:\.prototype)?,"(\w+)"/g,
  /\bpatch(?<!(?:@|\bwith[ (]|\bmocker\.)[^{;]{0,200})(?:\("(?:\w+\.)*|\.object\()(\w+)(?:\.|,")(\w+)"(?=.{0,2000}?\.start\(\))/g,
  /[;{](\w+)(?:\.prototype)?\.(\w+)=(?:\w+\.)?(?:fn|stub|\w*Mock)\(/g,
];
const REPLACES_CLUE = /spyOn|stub|method|setattr|\.start\(|\.fn\(|Mock\(/;
const UNDOES = /[rR]estore|\.(?:reset|mockReset|resetAllMocks|stop|stopall)\b|[;{]using |\bfinally\{|Cleanup\(/;
const CHANGES_LITERAL = /^(?:update|remove|insert|setdefault|sort|reverse)$/;

/** Whether a hook of this file, or the project's setup, puts every spy back after each test. */
function restoresSpies({ added, enclosing, around }: Block): boolean {
  const isSetup = (file: string): boolean => /(?:config|setup)[^/]*$|package\.json$/i.test(file);
  return (
    [added, ...enclosing].flat().some((item) => roleOf(item) === 'hook' && UNDOES.test(spell(item))) ||
    ['restoreMocks', 'restoreAllMocks'].some((word) => around.holders(word).some(isSetup))
  );
}

function replacedMember(item: Item, block: Block, old: Reliance): string | undefined {
  const code = spell(item);
  if (!REPLACES_CLUE.test(code) || UNDOES.test(code)) return undefined;
  for (const [said, object, member = ''] of REPLACES.flatMap((pattern) => [...code.matchAll(pattern)])) {
    if (!old.imports.some(({ local }) => local === object) || !old.mentions(member)) continue;
    const isPutBack = code.split(new RegExp(`\\.${member}=(?!=)|setattr\\(${object},"${member}"`)).length > 2;
    // Old tests that replace it themselves do not rely on the real one.
    if (isPutBack || block.old.some((one) => spell(one).includes(said.replace(/^[;{]/, '')))) continue;
    return restoresSpies(block) ? undefined : `replaces ${object}.${member}`;
  }
  return undefined;
}

/** A second change of a constant is taken to put it back. */
function changedConstant(item: Item, block: Block, old: Reliance): string | undefined {
  const python = block.language === 'python';
  const changed = changedNames(item, python, python ? CHANGES_LITERAL : undefined);
  const name = [...new Set(changed)].find(
    (one) =>
      changed.indexOf(one) === changed.lastIndexOf(one) &&
      !spell(item).includes(`patch.dict(${one}`) &&
      old.uses(one) &&
      block.enclosing.some((statements) => isConstant(one, statements, python)),
  );
  return name && `changes ${name}`;
}

/** The statements of a suite that run while the file is loaded, and so before every test, wherever it stands. */
const runOnLoad = (item: Item): Item[] =>
  bodyOf(item).flatMap((one) => (roleOf(one) === 'suite' ? runOnLoad(one) : roleOf(one) === 'other' ? [one] : []));

/** The part of a new test or suite that runs before an old one does. */
function runsFirst(item: Item, { kept, language }: Block): Item | undefined {
  if (item.start < (kept.at(-1)?.start ?? -1)) return item;
  const loaded = language === 'js' && roleOf(item) === 'suite' ? runOnLoad(item) : [];
  return loaded.length > 0 ? itemOf([groupOf({ ...item, kind: 'block', text: '{' }, loaded)]) : undefined;
}

export function leftBehind(item: Item, block: Block, old: Reliance): Finding | undefined {
  const first = isTest(item) ? runsFirst(item, block) : undefined;
  return first && interferes(item, changedConstant(first, block, old) ?? replacedMember(first, block, old));
}
