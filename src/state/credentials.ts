// Finds, in a secret file, the texts that must not be shown.

const ASSIGNMENT = /^[ \t]*(?:export[ \t]+)?["']?([\w.-]+)["']?[ \t]*[=:][ \t]*(?:"([^"]*)"|'([^']*)'|(.*))/gm;
const NETRC_PASSWORD = /\bpassword[ \t]+(\S{6,})/g;
const URL_PASSWORD = /:\/\/[^\s:/@]*:([^\s@]+)@/g;
const KEY_LINE = /^[A-Za-z0-9+/]{32,}={0,2}$/gm;
const SECRET_NAME = /secret|token|pass(word|wd|phrase)?(\b|_)|pwd|key(\b|_)|credential|auth(\b|_)|salt|dsn|webhook/i;

/** Masking `postgres` or `Bearer` wherever it appears would garble honest output. */
const isCommonplace = (value: string): boolean =>
  value.length < 6 || /^([A-Za-z_-]{1,12}|\d{1,7}|[./~$].*\/.*)$/.test(value);

/** A long run of letters and digits that no person would choose. */
export const looksRandom = (value: string): boolean =>
  (value.match(/[A-Za-z0-9+]{16,}/g) ?? []).some((run) => /\d/.test(run) && /[a-z]/i.test(run));

export function credentialsIn(text: string): string[] {
  const found: string[] = [];
  const add = (value: string, inContext: string): number => found.push(isCommonplace(value) ? inContext : value);
  for (const [, name = '', doubled, single, bare] of text.matchAll(ASSIGNMENT)) {
    const value = doubled ?? single ?? bare?.replace(/\s+#.*/, '').trim() ?? '';
    if (value.length < 4 || /^(true|false|\d{1,7})$/i.test(value)) continue;
    if (looksRandom(value)) found.push(value);
    else if (SECRET_NAME.test(name) && !/^\w+:\/\//.test(value)) add(value, `${name}=${value}`);
  }
  for (const [, password = ''] of text.matchAll(URL_PASSWORD)) add(password, `:${password}@`);
  for (const [whole, password = ''] of text.matchAll(NETRC_PASSWORD)) add(password, whole);
  found.push(...(text.match(KEY_LINE) ?? []));
  return found;
}
