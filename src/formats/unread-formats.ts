import { option } from '../core/terms.js';
import { hasSignature } from './basics/bytes.js';
import { unsupported } from './basics/refusals.js';
import { formatNames } from './catalogue.js';

const AS_MESH = `Export the surface as one of ${formatNames('meshes')}.`;
const AS_CLOUD = `Export the points as one of ${formatNames('point clouds')}.`;
const AS_MASK = 'Save the mask as PNG or TIFF.';
const AS_VOLUME = `Export the labels as one of ${formatNames('volumes')}.`;
const asRaw = () => `Give the data file itself with its size and type, such as ${option('raw', 'example')}.`;
const UNPACK = 'Unpack it first; only gzip is read directly.';

/** What users bring by mistake: its signature, what it is, the way out, and where the signature stands. */
const BINARY: [signature: string, what: string, remedy: string, offset?: number][] = [
  [
    'PK\x03\x04',
    'a zip archive (such as XLSX) that is no whole 3MF, NPZ or X3P file',
    'Unpack it, or export it as STL, NPY or CSV.',
  ],
  ['ustar', 'a tar archive', UNPACK, 257],
  ['BZh', 'compressed with bzip2', UNPACK],
  ['\xfd7zXZ', 'compressed with xz', UNPACK],
  ['7z\xbc\xaf', 'a 7z archive', UNPACK],
  ['\x28\xb5\x2f\xfd', 'compressed with Zstandard', UNPACK],
  ['\xff\xd8\xff', 'a JPEG image, whose compression blurs labels', AS_MASK],
  ['GIF8', 'a GIF image', AS_MASK],
  ['WEBP', 'a WebP image', AS_MASK, 8],
  ['\x89HDF', 'an HDF5 file', AS_VOLUME],
  ['MATLAB ', 'a MATLAB file', 'Export it as STL, CSV or TIFF.'],
  ['Kaydara FBX', 'an FBX file', AS_MESH],
  ['BLENDER', 'a Blender file', AS_MESH],
  ['LASF', 'a LAS point cloud', AS_CLOUD],
  ['ASTM-E57', 'an E57 point cloud', AS_CLOUD],
];

const TEXT: [start: RegExp, what: string, remedy: string][] = [
  [/^version https:\/\/git-lfs/, 'a Git LFS pointer, not the data', 'Fetch the file with "git lfs pull".'],
  [/^<(!doctype html|html)/i, 'a web page', 'Download the file itself, not the page that shows it.'],
  [/^<(\?xml|svg)/, 'an XML file', 'Export it as STL, PLY, OBJ, OFF or CSV.'],
  [/^\$MeshFormat/, 'a Gmsh mesh', AS_MESH],
  [/^\*(heading|node)/i, 'an Abaqus input file', AS_MESH],
  [/^MeshVersionFormatted/, 'a Medit mesh', AS_MESH],
  [/^BEGIN BULK/m, 'a Nastran input file', AS_MESH],
  [/^ISO-10303/, 'a STEP model', AS_MESH],
  [/^#VRML/, 'a VRML file', AS_MESH],
  [/^# \.PCD/, 'a PCD point cloud', AS_CLOUD],
  [/^# (AmiraMesh|Avizo)/, 'an Amira file', AS_VOLUME],
  [/^#\?(RADIANCE|RGBE)/, 'a Radiance picture', AS_MASK],
];

/** Their data files can be read as raw. */
const HEADERS: [start: RegExp, what: string][] = [
  [/^ENVI\s*[\r\n]/, 'an ENVI header'],
  [/^!INTERFILE/i, 'an Interfile header'],
];

/** Throws `unsupported-input` if the file is of a well-known format that is not read. `head` is its start as text. */
export function refuseKnownFormat(bytes: Uint8Array, head: string, name = ''): void {
  const known =
    BINARY.find(([signature, , , offset]) => hasSignature(bytes, signature, offset)) ??
    TEXT.find(([start]) => start.test(head));
  if (known) throw unsupported(`It is ${known[1]}, and cannot be read.`, known[2]);
  const header = HEADERS.find(([start]) => start.test(head));
  if (header) throw unsupported(`It is ${header[1]}, and cannot be read.`, asRaw());
  if (/\.hdr(\.gz)?$/i.test(name))
    throw unsupported('It is a header, but not of NIfTI or Analyze, and cannot be read.', asRaw());
}
