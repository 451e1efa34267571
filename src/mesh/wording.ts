/** 20480 as "20,480". Written out, because loading the engine's locale data takes longer than a repair. */
export function whole(value: number): string {
  return String(Math.round(value)).replace(/\B(?=(\d{3})+$)/g, ',');
}

/** "1 face", "1,200 faces". */
export function counted(count: number, one: string, many = `${one}s`): string {
  return `${whole(count)} ${count === 1 ? one : many}`;
}

export const degrees = (angle: number): string => `${angle.toFixed(1)}°`;

/** A share as a percentage with two significant digits. */
export function percent(share: number): string {
  if (share > 0 && share < 1e-6) return 'under 0.0001%';
  return `${Number((100 * share).toPrecision(2))}%`;
}

/** A point of a body of this size, to about a ten-thousandth of that. */
export function placeText(point: number[], size: number): string {
  const decimals = Math.min(100, Math.max(0, 4 - Math.floor(Math.log10(size))));
  return `(${point.map((value) => Number(value.toFixed(decimals))).join(', ')})`;
}
