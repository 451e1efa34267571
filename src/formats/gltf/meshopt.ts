import { addressSpace } from '../../core/address-space.js';
import { malformed } from '../basics/refusals.js';
import type { Entry } from './document.js';

/** The strides that each mode and filter allows. The decoder takes them on trust. */
const forIndices = (stride: number) => stride === 2 || stride === 4;
const forAttributes = (stride: number) => stride > 0 && stride <= 256 && stride % 4 === 0;
const STRIDES = new Map([
  ['TRIANGLES NONE', forIndices],
  ['INDICES NONE', forIndices],
  ['ATTRIBUTES NONE', forAttributes],
  ['ATTRIBUTES EXPONENTIAL', forAttributes],
  ['ATTRIBUTES OCTAHEDRAL', (stride) => stride === 4 || stride === 8],
  ['ATTRIBUTES QUATERNION', (stride) => stride === 8],
]);
/** The codec spends at least two bits on a block of 256 bytes. */
const MOST_EXPANSION = 1024;

/** The quick decoder's WASM memory would reserve most of a limited address space for good. The other is JavaScript. */
const loadDecoder = () =>
  addressSpace()
    ? import('../../../node_modules/meshoptimizer/meshopt_decoder_reference.js')
    : import('meshoptimizer/decoder');

/** The content of a buffer view that meshoptimizer compressed, as `extension` describes it. Throws `invalid-input`. */
export async function decodeMeshopt(stored: Uint8Array, extension: Entry): Promise<Uint8Array> {
  const [count, stride] = [extension.count('count'), extension.count('byteStride')];
  const [mode, filter] = [extension.text('mode'), extension.text('filter', 'NONE')];
  const damaged = () => malformed('Its meshopt data is truncated or damaged.', 'Copy or export it again.');
  const allowed = STRIDES.get(`${mode} ${filter}`)?.(stride) && (mode !== 'TRIANGLES' || count % 3 === 0);
  if (!allowed || count * stride > MOST_EXPANSION * stored.length) throw damaged();
  const { MeshoptDecoder } = await loadDecoder();
  await MeshoptDecoder.ready;
  const content = new Uint8Array(count * stride);
  try {
    MeshoptDecoder.decodeGltfBuffer(content, count, stride, stored, mode, filter);
  } catch {
    throw damaged();
  }
  return content;
}
