// What kind of block a statement opens.
import { declaredName } from './names.ts';
import type { Scope } from './reliance.ts';
import { holdsCase, roleOf } from './roles.ts';
import { outline, spell } from './spelling.ts';
import type { Item } from './tree.ts';

const EXPECTS_FAILURE = /[tT]hrow|[rR]aise|[rR]eject|[pP]anic/;

/** Whether a failure in the part at `at` is caught. One in a `catch` or `finally` block is not. */
function isCaught({ parts }: Item, at: number): boolean {
  if (parts[0]?.text !== 'try') return false;
  const handler = parts.findIndex(({ text }) => text === 'catch' || text === 'except');
  return at < handler;
}

export function scopeInside(item: Item, at: number, scope: Scope, inList: boolean): Scope {
  const role = roleOf(item);
  if (role === 'case')
    return item.marks.some((mark) => /should_panic|expected=/.test(spell(mark))) ? 'failing' : 'case';
  if (role === 'suite' || role === 'hook') return role;
  if (role === 'function' && /^(?:setup|teardown)$/.test(declaredName(item) ?? '')) return 'hook';
  const head = outline(item);
  if (scope === 'failing' || isCaught(item, at) || (role === 'other' && EXPECTS_FAILURE.test(head))) return 'failing';
  if (/\b(?:struct|interface)\b[^=]*\{\}|^(?:var|const)\{\}$/.test(head) && role !== 'function') return 'suite';
  if (/^(?:export |pub )?(?:interface|type|struct|enum) /.test(head)) return 'suite';
  // An argument is part of its call, so the callback of a test is that test's body.
  if (inList) return scope;
  return scope === 'suite' && (holdsCase([item]) || /^if __name__/.test(head)) ? 'suite' : 'body';
}
