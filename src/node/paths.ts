// File names are bytes, and Node reads them as UTF-8. So that other names open too, each byte that is not UTF-8 stands in
// a path as the lone surrogate U+DC00 + byte, as it does in Python. Every call of node:fs takes its path from `native`.
import { isUtf8 } from 'node:buffer';
import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';

const STRAY_BYTE = /([\udc80-\udcff])/u;
const STRAY_OFFSET = 0xdc00;
/** What Node, and so npx too, puts in the place of such bytes. */
export const LOST_BYTE = '\ufffd';
/** Windows names are UTF-16, in which a lone surrogate is itself. */
const NAMES_ARE_BYTES = process.platform !== 'win32';

/** A name as text, from which `native` gets the same bytes. */
export function decodeName(bytes: Buffer): string {
  if (isUtf8(bytes)) return bytes.toString();
  let name = '';
  for (let at = 0; at < bytes.length;) {
    const length = [1, 2, 3, 4].find((count) => isUtf8(bytes.subarray(at, at + count)));
    name += length ? bytes.toString('utf8', at, at + length) : String.fromCharCode(STRAY_OFFSET + bytes[at]);
    at += length ?? 1;
  }
  return name;
}

function encodeName(name: string): string | Buffer {
  if (!NAMES_ARE_BYTES || !STRAY_BYTE.test(name)) return name;
  const parts = name.split(STRAY_BYTE);
  return Buffer.concat(parts.map((part, i) => Buffer.from(i % 2 ? [part.charCodeAt(0) - STRAY_OFFSET] : part)));
}

/** The names in a folder. @throws as `readdirSync` does. */
export function namesIn(folder: string): string[] {
  return NAMES_ARE_BYTES ? readdirSync(native(folder), 'buffer').map(decodeName) : readdirSync(folder);
}

/** With links followed. @throws as `realpathSync` does. */
export function realPath(path: string): string {
  return NAMES_ARE_BYTES ? decodeName(realpathSync.native(native(path), 'buffer')) : realpathSync.native(path);
}

/** The names beside `path` that would be its own, had their bytes been lost. */
export function lookalikes(path: string): string[] {
  try {
    return namesIn(dirname(path)).filter((name) => encodeName(name).toString() === basename(path));
  } catch {
    return [];
  }
}

/** A path whose lost bytes are taken from the folders on its way, where only one name fits. */
export function restored(path: string): string {
  if (!path.includes(LOST_BYTE) || path === dirname(path) || existsSync(encodeName(path))) return path;
  const within = join(restored(dirname(path)), basename(path));
  const fitting = lookalikes(within);
  return fitting.length === 1 ? join(dirname(within), fitting[0]) : within;
}

/** A path as node:fs takes it. */
export const native = (path: string): string | Buffer => encodeName(restored(path));

/** The last arguments of this process, with the bytes that Node lost. Only Linux tells them. */
export function withTrueBytes(args: string[]): string[] {
  if (!args.some((arg) => arg.includes(LOST_BYTE))) return args;
  try {
    const given = readFileSync('/proc/self/cmdline', 'latin1')
      .split('\0')
      .slice(-args.length - 1, -1);
    const bytes = given.map((arg) => Buffer.from(arg, 'latin1'));
    return args.map((arg, i) => (bytes[i]?.toString() === arg ? decodeName(bytes[i]) : arg));
  } catch {
    return args;
  }
}
