// Masks credentials in a text: whole, in part, or re-encoded.
import { looksRandom } from './credentials.ts';

export const MASK = '[masked by Belay]';

/** A shorter part of a credential gives little away, and could be there by chance. */
const MIN_PART = 16;
/** Any part of that length holds one of the pieces into which a credential is cut at this length. */
const PIECE = MIN_PART / 2;
const LONG_WORD = /\S{16}\S*/g;
/** Honest text shares parts with these: an address, a made-up value, and the fixed start of a web token or a key. */
const SHARES_PARTS = /:\/\/|12345|abcde|(.)\1{5}|^(eyJ|MII)/i;

/** The characters of Base64 that depend on the bytes alone, for each of the three places at which they can start. */
const asBase64 = (bytes: Buffer): string[] =>
  [0, 1, 2].map((lead) =>
    Buffer.concat([Buffer.alloc(lead), bytes])
      .toString('base64')
      .slice(Math.ceil((lead * 4) / 3), Math.floor(((lead + bytes.length) * 4) / 3)),
  );

function encodingsOf(value: string): string[] {
  const bytes = Buffer.from(value);
  return [...asBase64(bytes), bytes.toString('hex'), [...value].reverse().join('')];
}

/** As JSON and an address spell it. */
const escapesOf = (value: string): string[] => [
  JSON.stringify(value).slice(1, -1),
  encodeURIComponent(Buffer.from(value).toString()),
];

/** For each piece, the forms that hold it, and where. */
type Pieces = Map<string, [form: string, offset: number][]>;

function piecesOf(values: readonly string[]): Pieces {
  const pieces: Pieces = new Map();
  const cut = (form: string, from: number): void => {
    for (let offset = from; offset + PIECE <= form.length; offset += PIECE) {
      const piece = form.slice(offset, offset + PIECE);
      if (!pieces.has(piece)) pieces.set(piece, []);
      pieces.get(piece)?.push([form, offset]);
    }
  };
  for (const value of values) {
    // A vendor's prefix, as in `sk-ant-api03-`, is no secret by itself.
    cut(value, value.search(/[A-Za-z0-9+]{16}/));
    // Encoders break their output into lines.
    for (const form of encodingsOf(value)) cut(form, 0);
  }
  return pieces;
}

/** Masks each long stretch that a word has in common with a form, in one pass however many forms there are. */
function maskParts(word: string, pieces: Pieces): string {
  let masked = '';
  let done = 0;
  for (let at = 0; at + PIECE <= word.length; at = Math.max(at + 1, done)) {
    let [from, to] = [at, at];
    for (const [form, offset] of pieces.get(word.slice(at, at + PIECE)) ?? []) {
      const agrees = (place: number): boolean => place < word.length && word[place] === form[place - at + offset];
      let [start, end] = [at, at + PIECE];
      while (start > done && agrees(start - 1)) start--;
      while (agrees(end)) end++;
      if (end - start > to - from) [from, to] = [start, end];
    }
    if (to - from < MIN_PART) continue;
    masked += word.slice(done, from) + MASK;
    done = to;
  }
  return masked + word.slice(done);
}

export function maskerFor(values: readonly string[]): (text: string) => string {
  const isMaskedInPart = (value: string): boolean => looksRandom(value) && !SHARES_PARTS.test(value);
  const inPart = values.filter(isMaskedInPart);
  // Built at the first long word, which much output does not have.
  let pieces: Pieces | undefined;
  const maskWord = (word: string): string => {
    pieces ??= piecesOf(inPart);
    return maskParts(word, pieces);
  };
  const encodings = values.flatMap((value) => (isMaskedInPart(value) ? [] : encodingsOf(value)));
  const wholes = [
    ...new Set([...values, ...values.flatMap(escapesOf), ...encodings.filter(({ length }) => length >= MIN_PART)]),
  ].sort((a, b) => b.length - a.length);
  return (text) => {
    const masked = wholes.reduce((rest, whole) => rest.replaceAll(whole, MASK), text);
    return inPart.length > 0 ? masked.replace(LONG_WORD, maskWord) : masked;
  };
}
