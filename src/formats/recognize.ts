// Formats are told by content alone, in the order of the catalogue.
import type { Source } from '../core/source.js';
import { option, passing } from '../core/terms.js';
import { hasSignature } from './basics/bytes.js';
import { empty, malformed } from './basics/refusals.js';
import { asText, decodeText, SNIFFED_BYTES, withoutByteOrderMark } from './basics/text.js';
import { formatNames, isNifti, SIGNED_FORMATS, TEXT_FORMATS, type Probe } from './catalogue.js';
import { hasRawExtension } from './file-names.js';
import { withStatedSpace } from './meshes/space.js';
import { declaredStlLength, readBinaryStl, startsLikeBinaryStl } from './meshes/stl-binary.js';
import type { ReadOptions } from './read.js';
import { refuseKnownFormat } from './unread-formats.js';

/** A browser or a mail program may compress a .gz file once more. A file that holds itself must not go on forever. */
const MOST_GZIP_LAYERS = 2;
/** Room for a NIfTI-2 header, or for an STL's header and first facets. */
const PEEKED_BYTES = 1024;
const STL_NAME = /\.stl(\.gz)?$/i;

/** How long a file must be, if its `start` says so. A truncated gzip is then refused without being inflated. */
async function declaredLength(start: Uint8Array, name = ''): Promise<number | undefined> {
  if (isNifti(start)) {
    const { attached, end } = (await import('./grids/nifti.js')).readNiftiHeader(start);
    return attached ? end : undefined;
  }
  // Other data can start like an STL by chance, so the name has to agree.
  return STL_NAME.test(name) && startsLikeBinaryStl(start) ? declaredStlLength(start) : undefined;
}

async function inflated(bytes: Uint8Array, { name }: ReadOptions): Promise<Uint8Array> {
  const { gunzip, peekGzip } = await import('./basics/inflate.js');
  return gunzip(bytes, await declaredLength(peekGzip(bytes, PEEKED_BYTES), name));
}

function probeOf(bytes: Uint8Array): Probe {
  // Voxels of 16 bits behind a short header look like UTF-16, so only the first bytes decide on that.
  const mayBeWide = bytes[0] >= 0xfe || bytes.subarray(0, 4).includes(0);
  const text = asText(bytes);
  const content = (mayBeWide && text) || withoutByteOrderMark(bytes);
  const head = decodeText(content.subarray(0, SNIFFED_BYTES)).trimStart();
  return { bytes, content, text, head, uncommented: head.replace(/#.*/g, '').trimStart() };
}

/** Tells the format of `bytes` by their content, and reads them. */
export async function readByContent(bytes: Uint8Array, options: ReadOptions): Promise<Source> {
  for (let layer = 0; layer < MOST_GZIP_LAYERS && hasSignature(bytes, '\x1f\x8b'); layer++) {
    bytes = await inflated(bytes, options);
  }
  const file = probeOf(bytes);
  const signed = SIGNED_FORMATS.find((format) => format.is(file));
  if (signed) return withStatedSpace(await signed.read(file, options), bytes);
  if (file.text && file.text.length <= SNIFFED_BYTES && decodeText(file.text).trim() === '') throw empty('content');
  refuseKnownFormat(bytes, file.head, options.name);
  const text = TEXT_FORMATS.find((format) => format.is(file));
  if (text) return withStatedSpace(await text.read(file, options), bytes);

  // Only for the better message: what is wrong with it as an STL.
  if (STL_NAME.test(options.name ?? '')) return { kind: 'mesh', mesh: readBinaryStl(bytes) };
  if (hasRawExtension(options.name ?? '')) {
    const remedy = `Give the HDR, NHDR or MHD file that describes it, or ${passing('raw')}, such as ${option('raw', 'example')}.`;
    throw malformed('It holds raw data without a header.', remedy);
  }
  throw malformed('The format is not one that can be read.', `Give one of these: ${formatNames()}.`);
}
