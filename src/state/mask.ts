// Masks credentials in a text: whole, in part, or re-encoded.
import { looksRandom } from './credentials.ts';

export const MASK = '[masked by Belay]';

/** A shorter part of a credential gives little away, and could be there by chance. */
const MIN_PART = 16;
/** Any part of that length holds one of the pieces into which a credential is cut at this length. */
const PIECE = MIN_PART / 2;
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

/** Masks each long stretch that the text has in common with `form` around its piece at `offset`. */
function maskAround(text: string, form: string, offset: number): string {
  const piece = form.slice(offset, offset + PIECE);
  let masked = '';
  let done = 0;
  for (let at = text.indexOf(piece); at >= 0; at = text.indexOf(piece, Math.max(at + 1, done))) {
    const agrees = (place: number): boolean => place < text.length && text[place] === form[place - at + offset];
    let [start, end] = [at, at + PIECE];
    while (start > done && agrees(start - 1)) start--;
    while (agrees(end)) end++;
    if (end - start < MIN_PART) continue;
    masked += text.slice(done, start) + MASK;
    done = end;
  }
  return masked + text.slice(done);
}

function maskParts(text: string, form: string, from = 0): string {
  let masked = text;
  for (let offset = from; offset + PIECE <= form.length; offset += PIECE) masked = maskAround(masked, form, offset);
  return masked;
}

export function maskerFor(values: readonly string[]): (text: string) => string {
  const encodings = values.flatMap(encodingsOf).filter(({ length }) => length >= MIN_PART);
  const wholes = [...new Set([...values, ...values.flatMap(escapesOf), ...encodings])];
  wholes.sort((a, b) => b.length - a.length);
  const random = values.filter((value) => looksRandom(value) && !SHARES_PARTS.test(value));
  return (text) => {
    let masked = wholes.reduce((rest, whole) => rest.replaceAll(whole, MASK), text);
    for (const value of random) {
      // A vendor's prefix, as in `sk-ant-api03-`, is no secret by itself.
      masked = maskParts(masked, value, value.search(/[A-Za-z0-9+]{16}/));
      // Encoders break their output into lines.
      for (const form of encodingsOf(value)) masked = maskParts(masked, form);
    }
    return masked;
  };
}
