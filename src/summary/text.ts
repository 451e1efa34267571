// Numbers and tables for people. `Intl` is avoided because its first use takes longer than a small mesh.
import { counted, degrees, whole } from '../mesh/wording.js';

export { counted, degrees, whole };

/** With `digits` significant digits, and an exponent only if very large or small. */
export function significant(value: number, digits = 4): string {
  const size = Math.abs(value);
  if (size === 0 || !Number.isFinite(size)) return String(value);
  if (size < 1e-4 || size >= 1e9) return value.toExponential(digits - 1);
  return size >= 10 ** (digits - 1) ? whole(value) : value.toPrecision(digits);
}

/** A relative change as a signed percentage, to a thousandth of a percent. */
export function percentChange(ratio: number): string {
  const size = Math.abs(100 * ratio).toFixed(3);
  return Number(size) === 0 ? `${size}%` : `${ratio < 0 ? '-' : '+'}${size}%`;
}

/** A distance over a diagonal. */
export const ofDiagonal = (share: number): string => `${significant(100 * share, 2)}%`;

export function duration(seconds: number): string {
  if (seconds < 60) return `${seconds.toFixed(seconds < 10 && !Number.isInteger(seconds) ? 2 : 0)} s`;
  const minutes = Math.floor(seconds / 60);
  if (minutes < 60) return `${minutes} min ${Math.floor(seconds % 60)} s`;
  return `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Indented columns. The first `textColumns` are set to the left, and the others, numbers, to the right. */
export function table(rows: string[][], textColumns = 1): string {
  const widths: number[] = [];
  for (const row of rows) row.forEach((cell, column) => (widths[column] = Math.max(widths[column] ?? 0, cell.length)));
  const pad = (cell: string, column: number) =>
    column < textColumns ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}`.trimEnd()).join('\n');
}
