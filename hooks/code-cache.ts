// Parsing and compiling a bundle takes longer than judging a call, so the hook's bundles start from V8's code cache.
import { isAscii } from 'node:buffer';
import { closeSync, openSync, readSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { stat, writeAtomic } from '../src/project/files.ts';
import { shortHash } from '../src/project/hash.ts';

const MAX_CACHE_AGE_MS = 60_000;
const SAMPLE_STEP = 512;
const SEAL_BYTES = Int32Array.BYTES_PER_ELEMENT;

const HEAD = '(function(exports,require,module){';
const TAIL = '\n})';

export interface CachingLoader {
  /** Like `require`, with the cache for a sibling such as `./events.cjs`. */
  load(name: string): unknown;
  /** Call it once the event has been answered. */
  saveCaches(): void;
}

/** Touching fresh memory costs more than reading a file into it, so every file passes through this one buffer. */
let scratch = Buffer.allocUnsafeSlow(512 * 1024);

/** The result is good until the next call. */
function readBetween(head: string, file: string, size: number, tail: string): Buffer {
  const length = head.length + size + tail.length;
  if (length > scratch.length) scratch = Buffer.allocUnsafeSlow(length);
  const descriptor = openSync(file, 'r');
  const end = scratch.write(head) + readSync(descriptor, scratch, head.length, size, 0);
  closeSync(descriptor);
  return scratch.subarray(0, end + scratch.write(tail, end));
}

/**
 * V8 crashes on a cache that is damaged past its header, and a hook that crashes lets the call through. A disk loses whole
 * sectors, so a sum of samples from each finds that, where a sum of every byte would cost milliseconds.
 */
function sealOf(data: Buffer): Buffer {
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  let sum = data.length;
  for (let at = 0; at + 4 <= data.length; at += SAMPLE_STEP) sum = (sum * 31 + view.getInt32(at)) | 0;
  return Buffer.from(Int32Array.of(sum).buffer);
}

function readCache(file: string, size: number): Buffer | undefined {
  try {
    const sealed = readBetween('', file, size, '');
    const data = sealed.subarray(0, -SEAL_BYTES);
    return sealOf(data).equals(sealed.subarray(-SEAL_BYTES)) ? data : undefined;
  } catch {
    return undefined;
  }
}

/** A cache holds only the functions that have run, and is written again to take in more: often while the bundle is new. */
const isDue = (cachedAt: number, installedAt: number): boolean =>
  Date.now() - cachedAt > Math.min(MAX_CACHE_AGE_MS, Math.abs(cachedAt - installedAt));

/** Reading a cache costs by its size, so each `kind` of event has its own. */
export function cachingLoader(runtimeDir: string, cacheDir: string, kind: string): CachingLoader {
  const modules = new Map<string, unknown>();
  const stale: [cache: string, script: Script][] = [];

  // A bundle asks for node:path once for each of its modules, and `require` is slow even from its own cache.
  function load(name: string): unknown {
    if (!modules.has(name)) modules.set(name, name.startsWith('./') ? evaluate(name) : require(name));
    return modules.get(name);
  }

  function evaluate(name: string): unknown {
    const filename = join(runtimeDir, name);
    // Of the source, V8 itself checks only the length.
    const { ino, size = 0, ctimeMs = 0 } = stat(filename) ?? {};
    const cache = join(cacheDir, shortHash([name, ino, size, ctimeMs, process.version, kind].join()));
    const cached = stat(cache);
    const bytes = readBetween(HEAD, filename, size, TAIL);
    const source = bytes.toString(isAscii(bytes) ? 'latin1' : 'utf8');
    const cachedData = cached && readCache(cache, cached.size);
    const script = new Script(source, { filename, cachedData });
    if (!cachedData || script.cachedDataRejected || isDue(cached?.mtimeMs ?? 0, ctimeMs)) stale.push([cache, script]);
    const loaded = { exports: {} };
    script.runInThisContext()(loaded.exports, load, loaded);
    return loaded.exports;
  }

  function saveCaches(): void {
    try {
      for (const [cache, script] of stale) {
        const data = script.createCachedData();
        writeAtomic(cache, Buffer.concat([data, sealOf(data)]));
      }
    } catch {
      // Without a cache the next event is only slower.
    }
  }

  return { load, saveCaches };
}
