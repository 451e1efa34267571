// Whether an earlier result can be kept, and why not.
import { join } from 'node:path';
import { DEFAULTS } from '../core/options.js';
import { readBytes, statusOf } from '../node/files.js';
import { checksum, fingerprint } from './fingerprint.js';
import type { Receipt, Written } from './manifest.js';

/** All that decides a result besides its particle. Options that have their default are left out. */
export interface Making {
  version: string;
  command: string;
  options: object;
  /** Those that decide the particle. They count only if that changes. */
  choices: object;
  /** The fingerprint of the shape that it was aligned to. */
  reference?: string;
  /** Those that depend on the particle. */
  defaults?: object;
}

/** The later the reason, the more of an earlier result still holds. */
const REASONS = ['new', 'failed', 'version', 'command', 'options', 'input', 'reference', 'missing', 'edited'] as const;

/** Why a resumed batch did not keep a particle's result. */
export interface Cause {
  /**
   * `new`: no earlier run came to it. `failed`: it failed then. `version`, `command`, `options`, `input`, `reference`: that
   * has changed; the last is the shape that it is aligned to. `missing`, `edited`: its file is gone, or has other bytes.
   */
  reason: 'new' | 'failed' | 'version' | 'command' | 'options' | 'input' | 'reference' | 'missing' | 'edited';
  /** The names of those that changed. */
  options?: string[];
}

/** The particles that a resumed batch worked on for one cause. */
export interface Redone extends Cause {
  names: string[];
}

/** Of the options that commands share. `separate` is off unless it is given. */
export const SHARED_DEFAULTS = {
  ...DEFAULTS,
  separate: false,
  fillHandles: false,
  ascii: false,
  align: false,
  heights: false,
};

const isSame = (a: unknown, b: unknown): boolean => a === b || fingerprint([a]) === fingerprint([b]);

export function withoutDefaults(options: object, defaults: object = {}): object {
  const usual = new Map(Object.entries(defaults));
  return Object.fromEntries(
    Object.entries(options).filter(([name, value]) => value !== undefined && !isSame(value, usual.get(name))),
  );
}

function changed(before: object = {}, now: object): string[] {
  const [a, b] = [new Map(Object.entries(Object(before))), new Map(Object.entries(now))];
  return [...new Set([...a.keys(), ...b.keys()])].filter((name) => !isSame(a.get(name), b.get(name))).sort();
}

/** What has become of a file that was written, unless it is as it was. */
export function damageTo({ file, checksum: recorded }: Written, folder: string): 'missing' | 'edited' | undefined {
  const path = join(folder, file);
  if (!statusOf(path)?.isFile()) return 'missing';
  return checksum(readBytes(path)) === recorded ? undefined : 'edited';
}

function causeAgainst(receipt: Receipt, key: string, making: Making, folder: string): Cause | undefined {
  const { made } = receipt;
  // The first release recorded only a fingerprint of it all.
  if (made?.version !== making.version) return { reason: 'version' };
  if (made.command !== making.command) return { reason: 'command' };
  const options = changed(made.options, withoutDefaults(making.options, Object(made.defaults)));
  if (receipt.key !== key) options.push(...changed(made.choices, making.choices));
  if (options.length > 0) return { reason: 'options', options };
  if (receipt.key !== key) return { reason: 'input' };
  if (made.reference !== making.reference) return { reason: 'reference' };
  for (const written of [receipt, ...(receipt.companions ?? [])]) {
    const reason = damageTo(written, folder);
    if (reason) return { reason };
  }
  return undefined;
}

/** The receipt for this very work, if its files are still in the folder unchanged, or else what tells against the nearest. */
export function judge(
  earlier: Receipt[],
  { key, making }: { key: string; making: Making },
  folder: string,
): { kept: Receipt } | { cause: Cause } {
  let nearest: Cause = { reason: 'new' };
  for (const receipt of earlier) {
    const cause = causeAgainst(receipt, key, making, folder);
    if (!cause) return { kept: receipt };
    if (REASONS.indexOf(cause.reason) > REASONS.indexOf(nearest.reason)) nearest = cause;
  }
  return { cause: nearest };
}

/** Groups particles by their cause. The names keep their order. */
export function tally(causes: [name: string, cause: Cause][]): Redone[] {
  const groups = new Map<string, Redone>();
  for (const [name, cause] of causes) {
    const id = JSON.stringify(cause);
    if (!groups.get(id)?.names.push(name)) groups.set(id, { ...cause, names: [name] });
  }
  return [...groups.values()].sort((a, b) => REASONS.indexOf(a.reason) - REASONS.indexOf(b.reason));
}
