/** A number type of a binary file. */
export interface Scalar {
  bytes: number;
  read: (view: DataView, at: number, little: boolean) => number;
}

export const SCALARS = {
  int8: { bytes: 1, read: (view, at) => view.getInt8(at) },
  uint8: { bytes: 1, read: (view, at) => view.getUint8(at) },
  int16: { bytes: 2, read: (view, at, little) => view.getInt16(at, little) },
  uint16: { bytes: 2, read: (view, at, little) => view.getUint16(at, little) },
  int32: { bytes: 4, read: (view, at, little) => view.getInt32(at, little) },
  uint32: { bytes: 4, read: (view, at, little) => view.getUint32(at, little) },
  int64: { bytes: 8, read: (view, at, little) => Number(view.getBigInt64(at, little)) },
  uint64: { bytes: 8, read: (view, at, little) => Number(view.getBigUint64(at, little)) },
  float32: { bytes: 4, read: (view, at, little) => view.getFloat32(at, little) },
  float64: { bytes: 8, read: (view, at, little) => view.getFloat64(at, little) },
} satisfies Record<string, Scalar>;

export type ScalarType = keyof typeof SCALARS;

/** The names that PLY, NRRD and MetaImage take from C. */
export const C_TYPES: Record<string, ScalarType> = {
  char: 'int8',
  uchar: 'uint8',
  short: 'int16',
  ushort: 'uint16',
  int: 'int32',
  uint: 'uint32',
  float: 'float32',
  double: 'float64',
};

/** The type that `name` stands for, itself or through a format's `aliases`. */
export function scalarNamed(name: string, aliases: Record<string, ScalarType>): ScalarType | undefined {
  if (Object.hasOwn(aliases, name)) return aliases[name];
  return Object.hasOwn(SCALARS, name) ? (name as ScalarType) : undefined;
}
