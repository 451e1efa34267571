// What the package's own JSON files share: a format and a version, members that are checked, and exact numbers.
import type { Vector3 } from '../../core/geometry.js';
import { malformed, truncated } from './refusals.js';
import { decodeText, formatNumber } from './text.js';

/** Checks of a `noun` that `command` writes. Each throws `invalid-input`, and names the member by its `path`. */
export function storedJson(noun: string, command: string) {
  function check(holds: boolean, path: string, expected: string): void {
    if (!holds) throw malformed(`The ${noun}'s "${path}" is not ${expected}.`, `Make it again with "${command}".`);
  }

  function record(value: unknown, path: string): Record<string, unknown> {
    check(typeof value === 'object' && value !== null, path, 'an object');
    return value as Record<string, unknown>;
  }

  function list(value: unknown, path: string): unknown[] {
    check(Array.isArray(value), path, 'a list');
    return value as unknown[];
  }

  function number(value: unknown, path: string, range: 'finite' | 'positive' | 'non-negative' = 'finite'): number {
    const finite = typeof value === 'number' && Number.isFinite(value);
    check(finite && (range === 'finite' || (range === 'positive' ? value > 0 : value >= 0)), path, `a ${range} number`);
    return value as number;
  }

  function vector(value: unknown, path: string): Vector3 {
    check(list(value, path).length === 3, path, 'three numbers');
    return list(value, path).map((coordinate) => number(coordinate, path)) as Vector3;
  }

  /** The members of a file that begins with a brace, if it has this format and version. */
  function parse(text: Uint8Array, format: string, version: number): Record<string, unknown> {
    const json = decodeText(text);
    let file: Record<string, unknown>;
    try {
      file = JSON.parse(json);
    } catch {
      throw json.trimEnd().endsWith('}')
        ? malformed('The file is not valid JSON.')
        : truncated('its JSON is not closed');
    }
    if (file.format !== format) {
      throw malformed(`The JSON file is not a ${noun} file.`, `Give a mesh, or a file that "${command} -o" wrote.`);
    }
    if (file.version !== version) {
      const reason = `The ${noun} file has version ${number(file.version, 'version')}; this release reads ${version}.`;
      throw malformed(reason, 'Update harmonic-remesh.');
    }
    return file;
  }

  return { check, record, list, number, vector, parse };
}

/** Like `JSON.stringify`, which would lose the sign of −0. */
export function toJson(value: unknown): string {
  if (typeof value === 'number') return formatNumber(value);
  if (Array.isArray(value)) return `[${value.map(toJson).join(', ')}]`;
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const members = Object.entries(value).map(([key, member]) => `"${key}": ${toJson(member)}`);
  return `{ ${members.join(', ')} }`;
}
