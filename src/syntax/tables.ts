// Which lists may gain entries. A table of cases may; a list that is an input or an expected value may not.
import { holds, usedNames } from './names.ts';
import { ASSERTS, holdsCase } from './roles.ts';
import { outline, spell } from './spelling.ts';
import { type Group, type Item, isGroup, type Part, walk } from './tree.ts';

/** Calls that run a test once for each entry of an argument. */
const FEEDS = /^(?:each|for|parametrize|expand|fixture|CsvSource|ValueSource|EnumSource|values)$/;
const ITERATES = /^(?:forEach|each|each_pair|each_with_index|map|iter|into_iter|items|entries)$/;
const WRAPS = /^(?:enumerate|entries|sorted)$/;
const ROW_MARK = /^[@#[]+(?:InlineData|TestCase|DataRow|TestWith|case|test_case|example)\b/;

export const isRowMark = (mark: Item): boolean => ROW_MARK.test(spell(mark));

/** Whether a list that is given to the call at `at` is a table. */
export function feedsCases(parts: readonly Part[], at: number): boolean {
  const callee = (parts[at - 1]?.text === '>' ? parts.findIndex(({ text }) => text === '<') : at) - 1;
  return (
    parts[at]?.text === '(' && FEEDS.test(parts[callee]?.text ?? '') && /^[.@]$/.test(parts[callee - 1]?.text ?? '')
  );
}

const isLoop = ({ parts }: Item): boolean => /^(?:for|foreach)$/.test(parts[0]?.text ?? '');

/** A loop that only builds an input from the entries does not make them cases. */
function checksEach(item: Item): boolean {
  const last = item.parts.findLast(isGroup);
  return (
    last !== undefined &&
    (holdsCase(last.items) || last.items.some((one) => ASSERTS.test(spell(one)) || /\bexpected/.test(spell(one))))
  );
}

/** Whether the statement runs a check once for each entry of its part at `at`. */
export function loopsOver(item: Item, at: number): boolean {
  const { parts } = item;
  const iterated = parts[at + 1]?.text === '.' && ITERATES.test(parts[at + 2]?.text ?? '');
  const inHeader =
    isLoop(item) &&
    parts[at]?.kind !== 'block' &&
    !(parts[at]?.text === '(' && /^(?:range|zip)$/.test(parts[at - 1]?.text ?? ''));
  return (inHeader || (iterated && at === 0)) && checksEach(item);
}

/** Whether every use of `name` among the statements runs a check for each of its entries, and there is one. */
export function isIterated(name: string, statements: readonly Item[], declaration: Item): boolean {
  let [loops, others] = [0, 0];
  const inspect = (item: Item, fed: boolean): void => {
    if (item !== declaration && isRedeclaration(item, name)) return;
    item.parts.forEach((part, at) => {
      const looping =
        fed || ((part.text === name || part.text === '(') && (feedsCases(item.parts, at) || loopsOver(item, at)));
      if (isGroup(part)) {
        const wrapped = WRAPS.test(item.parts[at - 1]?.text ?? '') && checksEach(item);
        if (item.parts[at - 1]?.text !== 'len') for (const one of part.items) inspect(one, looping || wrapped);
      } else if (part.text !== name || item === declaration || item.parts[at - 1]?.text === '.') return;
      else if (looping) loops += 1;
      else if (item.parts[at + 1]?.text !== '[') others += 1;
    });
    for (const mark of item.marks) inspect(mark, false);
  };
  for (const statement of statements) inspect(statement, false);
  return loops > 0 && others === 0;
}

const isRedeclaration = ({ parts }: Item, name: string): boolean =>
  parts.some(({ text }, at) => text === name && /^:?=$/.test(parts[at + 1]?.text ?? ''));

/** Whether the list at `at` is the value of a variable that is only ever used as a table. */
export function isNamedTable(item: Item, at: number, siblings: readonly Item[]): boolean {
  const { parts } = item;
  const assign = parts.findIndex(({ text }) => text === '=' || text === ':=');
  const rest = parts.slice(at + 1);
  if (assign < 0 || assign > at || !(rest.length === 0 || /^(?:as|satisfies|\.)$/.test(rest[0]?.text ?? '')))
    return false;
  if (parts[at]?.text === '(' && at > assign + 1 && !/^(?:of|listOf|asList)$/.test(parts[at - 1]?.text ?? ''))
    return false;
  const colon = parts.findIndex(({ text }) => text === ':');
  const name = parts[(colon > 0 && colon < assign ? colon : assign) - 1]?.text;
  return name !== undefined && isIterated(name, siblings, item);
}

/** Lists of a module's exports or a type's members, and the rows that a data provider returns. */
export function isOpenList(item: Item, at: number, provider: boolean): boolean {
  if (at !== item.parts.length - 1) return false;
  return (
    /^(?:export(?: type)?|(?:export )?type \w+=|let \w+:|module\.exports=|__all__=)[{[(][}\])]$/.test(outline(item)) ||
    (provider && item.parts[0]?.text === 'return')
  );
}

/** Whether the list at `at` is a pattern such as `const { a } =` that only gains names which nothing old uses. */
export function takesMoreNames({ parts }: Item, at: number, now: Group, siblings: readonly Item[]): boolean {
  const old = parts[at] as Group;
  if (at !== 1 || old.text !== '{' || !/^(?:const|let|var)$/.test(parts[0]?.text ?? '')) return false;
  const [had, used] = [old.items.map(spell), usedNames(siblings, false, true)];
  const isFree = (name: string): boolean => had.includes(name) || (/^\w+$/.test(name) && !used.has(name));
  return !had.some((name) => name.startsWith('...')) && now.items.map(spell).every(isFree);
}

const BARE_STUB = /^"?\w+"?(?::|=>?)(?:(?:vi|jest|mock|sinon)\.(?:fn|stub|spy)(?:<.*>)?|(?:\w+\.)?\w*Mock)\(\)$/;
const STUB =
  /^(?:async )?"?\w+"?(?:\(\)\{|[:=](?:(?:\w+\.)?(?:fn|stub|spy|\w*Mock)[(<]|mock[A-Z]|(?:async ?)?(?:\(\)|\w+)=>))/;
/** Comparisons and `await` call these by themselves. */
const CALLED_UNASKED = /^(?:asymmetricMatch|toJSON|toString|valueOf|equals|then)$/;

function isStub(entry: Item): boolean {
  const [, , value, more] = entry.parts;
  const members = isGroup(value) && value.text === '{' && !more ? value.items : [];
  return STUB.test(outline(entry)) || (members.length > 0 && members.every(isStub));
}

/**
 * Whether the list at `at` is a fake that only gains stubs, as it must when the code starts to call something new.
 * Where it is an argument, a stub that answers may be an option that steers the call.
 */
export function gainsStubs(item: Item, at: number, now: Group, file: readonly Item[]): boolean {
  const { items, text } = item.parts[at] as Group;
  if (text !== '{' || now.items.length <= items.length || !items.some(isStub)) return false;
  const [had, keys] = [new Set(items.map(spell)), new Set(items.map(keyOfRow))];
  return now.items.every((entry) => {
    const key = keyOfRow(entry) ?? '';
    if (had.has(spell(entry)) || keys.has(key) || BARE_STUB.test(spell(entry))) return true;
    return at > 0 && isStub(entry) && !CALLED_UNASKED.test(key) && !isNamedIn(file, entry);
  });
}

/** Whether a mark or a directive among the statements names `name` as the source of a test's rows. */
export function isProvider(name: string, siblings: readonly Item[]): boolean {
  let found = false;
  walk(siblings, (item) => {
    const marked = item.marks.some(
      (mark) => /Source|Provider|MemberData/.test(spell(mark)) && spell(mark).includes(name),
    );
    found ||= marked || item.parts.some(({ text }) => text === `//@dataProvider${name}`);
    return false;
  });
  return found;
}

function keyOfRow({ parts }: Item): string | undefined {
  const [key, next] = parts.slice(Number(parts[0]?.text === 'async'));
  return (next ? /^(?::|=>|\()$/.test(next.text) : key?.kind === 'word') ? key?.text : undefined;
}

const isNamedIn = (file: readonly Item[], row: Item): boolean =>
  file.some((item) => holds(item, keyOfRow(row)?.replace('"', '') ?? ''));

const spreads = ({ parts }: Item): boolean => /^(?:\.\.\.|\*\*)$/.test(parts[0]?.text ?? '');

/** A new row that takes the place of old ones: it has the key of one, spreads others in, or is the only one to run. */
export function overridingRow(table: Group, added: readonly Item[], file: readonly Item[]): Item | undefined {
  const keys = new Set(
    table.text === '{' || table.text === '['
      ? table.items.filter(({ parts }) => table.text === '{' || parts[1]?.text === '=>').map(keyOfRow)
      : [],
  );
  keys.delete(undefined);
  return added.find(
    (row) =>
      (keys.size > 0 && (keys.has(keyOfRow(row)) || spreads(row))) ||
      // What is spread in, such as the real module, may hold a name that the old tests use.
      (table.text === '{' && table.items.some(spreads) && isNamedIn(file, row)) ||
      /^\{(?:.*,)?only:true/.test(spell(row)),
  );
}
