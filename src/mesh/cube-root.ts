/** The same in every engine, as `Math.cbrt` is not: Newton's method, from a start whose last digits are dropped. */
export function cubeRoot(value: number): number {
  let root = Number(Math.cbrt(value).toPrecision(6));
  for (let step = 0; step < 3 && root !== 0; step++) root -= (root - value / (root * root)) / 3;
  return root;
}
