// From glTF's buffers, through their views, to arrays of numbers.
import { decodeBase64 } from '../basics/base64.js';
import { viewOf } from '../basics/bytes.js';
import { checkLimit } from '../basics/limits.js';
import { malformed, truncated } from '../basics/refusals.js';
import { SCALARS, type Scalar } from '../basics/scalars.js';
import { withoutPercents } from '../basics/uri.js';
import { loadDataFile } from '../grids/headers.js';
import type { ReadOptions } from '../read.js';
import type { Entry } from './document.js';

export const MESHOPT_EXTENSIONS = ['EXT_meshopt_compression', 'KHR_meshopt_compression'];

/** By OpenGL's number: the type, and the value that stands for 1 if it is normalised. */
const COMPONENTS = new Map<number, Scalar & { one: number }>([
  [5120, { ...SCALARS.int8, one: 127 }],
  [5121, { ...SCALARS.uint8, one: 255 }],
  [5122, { ...SCALARS.int16, one: 32_767 }],
  [5123, { ...SCALARS.uint16, one: 65_535 }],
  [5125, { ...SCALARS.uint32, one: 2 ** 32 - 1 }],
  [5126, { ...SCALARS.float32, one: 1 }],
]);
const WIDTHS = { SCALAR: 1, VEC3: 3, VEC4: 4 };

function componentOf(entry: Entry) {
  const component = COMPONENTS.get(entry.count('componentType'));
  if (!component) throw entry.fault('componentType', 'a type of glTF');
  return component;
}

/** `make`, called once for each index. */
export function onceEach<Value>(make: (index: number) => Value): (index: number) => Value {
  const made = new Map<number, Value>();
  return (index) => {
    const value = made.get(index) ?? make(index);
    made.set(index, value);
    return value;
  };
}

/** Reads accessors. Only the buffers that they need are loaded, so that textures never are. */
export class Accessors {
  /** The bytes made so far: many accessors may share data, or have none. */
  private made = 0;

  constructor(
    private readonly root: Entry,
    private readonly binary: Uint8Array | undefined,
    private readonly options: ReadOptions,
  ) {}

  /** The numbers of an accessor that must be of `type`. Throws `invalid-input`, `file-system` or `too-large`. */
  async read(index: number, type: keyof typeof WIDTHS): Promise<Float64Array> {
    const accessor = this.root.item('accessors', index);
    if (accessor.text('type') !== type) throw accessor.fault('type', type);
    const [count, width, component] = [accessor.count('count'), WIDTHS[type], componentOf(accessor)];
    checkLimit('vertices', count);
    const values = accessor.has('bufferView')
      ? await this.gather(accessor, component, count, width)
      : this.allocate(count * width);
    if (accessor.has('sparse')) {
      const sparse = accessor.entry('sparse');
      const [changed, places] = [sparse.count('count'), sparse.entry('indices')];
      const indices = await this.gather(places, componentOf(places), changed, 1);
      const replacements = await this.gather(sparse.entry('values'), component, changed, width);
      if (!indices.every((at) => at >= 0 && at < count)) throw sparse.fault('indices', 'within the accessor');
      indices.forEach((at, i) => values.set(replacements.subarray(width * i, width * (i + 1)), width * at));
    }
    return accessor.flag('normalized') ? values.map((value) => Math.max(-1, value / component.one)) : values;
  }

  private allocate(length: number): Float64Array {
    checkLimit('bytes', (this.made += Float64Array.BYTES_PER_ELEMENT * length));
    return new Float64Array(length);
  }

  private async gather(entry: Entry, { bytes, read }: Scalar, count: number, width: number): Promise<Float64Array> {
    const [index, start] = [entry.count('bufferView'), entry.count('byteOffset', 0)];
    const stride = this.root.item('bufferViews', index).count('byteStride', 0) || width * bytes;
    const view = viewOf(await this.viewAt(index));
    if (stride < width * bytes || start + (count - 1) * stride + width * bytes > view.byteLength) {
      throw malformed(`Its ${entry.path} does not fit in its buffer view.`);
    }
    const values = this.allocate(count * width);
    for (let i = 0; i < count; i++) {
      for (let k = 0; k < width; k++) values[width * i + k] = read(view, start + stride * i + bytes * k, true);
    }
    return values;
  }

  private readonly viewAt = onceEach(async (index) => {
    const view = this.root.item('bufferViews', index);
    const compressed = view.extension(...MESHOPT_EXTENSIONS);
    const place = compressed ?? view;
    const buffer = await this.bufferAt(place.count('buffer'));
    const start = place.count('byteOffset', 0);
    const end = start + place.count('byteLength');
    if (end > buffer.length)
      throw truncated(`its ${view.path} needs ${end} bytes of a buffer that has ${buffer.length}`);
    if (!compressed) return buffer.subarray(start, end);
    checkLimit('bytes', (this.made += compressed.count('count') * compressed.count('byteStride')));
    return (await import('./meshopt.js')).decodeMeshopt(buffer.subarray(start, end), compressed);
  });

  private readonly bufferAt = onceEach(async (index) => {
    const buffer = this.root.item('buffers', index);
    if (index === 0 && this.binary && !buffer.has('uri')) return this.binary;
    const uri = buffer.text('uri');
    if (!/^data:/i.test(uri)) return loadDataFile(withoutPercents(uri), this.options);
    const start = uri.indexOf(',') + 1;
    if (!/;base64,$/i.test(uri.slice(0, start))) throw buffer.fault('uri', 'in base64');
    return decodeBase64(new TextEncoder().encode(uri.slice(start)));
  });
}
