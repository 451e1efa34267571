/** A plane across an axis, at a coordinate of the unit ball. */
export interface Section {
  axis: number;
  level: number;
}

/** The ends of the lines in which a plane cuts faces. `corners` has x, y and z for each corner of each face. */
export function cutLines(corners: Float32Array, { axis, level }: Section): Float32Array {
  const ends: number[] = [];
  for (let face = 0; face < corners.length; face += 9) {
    for (let side = 0; side < 3; side++) {
      const from = face + 3 * side;
      const to = face + 3 * ((side + 1) % 3);
      if (corners[from + axis] < level === corners[to + axis] < level) continue;
      const share = (level - corners[from + axis]) / (corners[to + axis] - corners[from + axis]);
      for (let at = 0; at < 3; at++) ends.push(corners[from + at] + share * (corners[to + at] - corners[from + at]));
    }
  }
  return Float32Array.from(ends);
}
