// Whether the statements that were added to a block leave its old ones in force.
import { type Finding, interferes } from './finding.ts';
import { judgeInsertions } from './insertions.ts';
import { interferenceAnywhere, interferenceAround, runAlong } from './interference.ts';
import { leftBehind } from './leftovers.ts';
import { assignedPath } from './names.ts';
import { conditionalRedefinition, redefinition } from './redefinitions.ts';
import { type Block, declares, type Reliance, relianceOf } from './reliance.ts';
import { bodyOf, holdsCase, leaves, roleOf } from './roles.ts';
import { outline, spell } from './spelling.ts';
import { isIterated } from './tables.ts';
import type { Item } from './tree.ts';

const MUTATES = /^([\w$]+)\.(?:(push|unshift|append|extend|insert)|clear|remove|add|set|delete|update|sort|reverse)\(/;

/** A declaration that is no second name for something old: it has no value yet, a literal, or what a call returns. */
const MAKES = /^[^=]*(?:$|=(?:[{[]|(?:await )?(?:new |(?!require)[\w.]+[(<])))/;

/** The old constant whose contents a statement changes. Adding a row to a table is no such change. */
function mutation(item: Item, block: Block): string | undefined {
  const [, name = '', adds] = MUTATES.exec(outline(item)) ?? [];
  const declaration = name ? block.old.find((one) => declares(one, block).includes(name)) : undefined;
  return declaration && !(adds && isIterated(name, block.old, declaration)) ? name : undefined;
}

const LOOPS =
  /^(?:for(?:\((?:const|let|var))? (?<row>\w+) (?:of|in) (?<table>\w+)\b|(?<list>\w+)\.(?:forEach|map)\(\(?(?<entry>\w+))/;

/** The old table to whose rows a loop writes. */
function rewritesRows(item: Item, old: Reliance): string | undefined {
  const { entry, list, row = entry, table = list } = LOOPS.exec(spell(item))?.groups ?? {};
  if (!table || !old.uses(table) || holdsCase([item])) return undefined;
  return new RegExp(`(?<![\\w.])${row}(?:\\.\\w+|\\[[^\\]]*\\])+=(?!=)`).test(spell(item)) ? table : undefined;
}

const PREPARES =
  /^(?:await )?(?:(?:self|\$?this)\.)?([\w$]+)\.(?:add|set|put|update|insert|apply|push|append)(?![a-z])\w*\(\)$/;

/** The object, made by the old hooks for the old tests, into which a statement in a hook puts more. */
function preparation(item: Item, block: Block, tests: Reliance): string | undefined {
  const statements = roleOf(item) === 'hook' ? bodyOf(item) : block.scope === 'hook' ? [item] : [];
  const hooks = statements.length > 0 ? block.enclosing.flat().filter((one) => roleOf(one) === 'hook') : [];
  const made = hooks.flatMap(bodyOf).map((one) => assignedPath(one).at(-1));
  return statements
    .map((one) => PREPARES.exec(outline(one))?.[1])
    .find((one) => one !== undefined && made.includes(one) && tests.mentions(one));
}

function inSuite(block: Block, old: Reliance): Finding | undefined {
  const { added } = block;
  // What is added to a hook reaches the tests beside that hook.
  const tests = block.scope === 'hook' ? relianceOf({ ...block, old: block.enclosing[1] ?? [] }) : old;
  for (const item of added) {
    const directive = item.parts[0]?.kind === 'comment' && item.parts.length === 1;
    if (directive || /^#!\[(?:cfg|no_)|^__END__/.test(spell(item)) || leaves(item)) {
      return interferes(item, 'changes whether they run');
    }
    const found = redefinition(item, block, old) ?? conditionalRedefinition(item, block, old);
    if (found) return found;
    const name = mutation(item, block) ?? rewritesRows(item, old) ?? preparation(item, block, tests);
    if (name) return interferes(item, `changes ${name}`);
  }
  const fresh = new Set(added.flatMap((item) => (MAKES.test(outline(item)) ? declares(item, block) : [])));
  for (const item of runAlong(added)) {
    const found = interferenceAround(item, { ...tests, fresh }, block.language === 'python');
    if (found) return found;
  }
  return undefined;
}

export function judgeAdditions(block: Block, old = relianceOf(block)): Finding | undefined {
  for (const item of block.added) {
    const found = interferenceAnywhere(item, old) ?? leftBehind(item, block, old);
    if (found) return found;
  }
  return block.scope === 'suite' || block.scope === 'hook' ? inSuite(block, old) : judgeInsertions(block, old);
}
