// The one table of formats. Recognition, the files taken from a folder, messages and help all come from it.
import type { Source } from '../core/source.js';
import { hasSignature, viewOf } from './basics/bytes.js';
import { findElements } from './grids/dicom/signature.js';
import type { Picture } from './grids/pixels.js';
import { zipNames } from './basics/zip-directory.js';
import { readPly } from './meshes/ply-read.js';
import { hasBinaryStlLength, readBinaryStl, startsLikeBinaryStl } from './meshes/stl-binary.js';
import type { ReadOptions } from './read.js';
import { startsLikeAnm } from './shapes/anm-rows.js';
import type { LongFile, SlicedVolume } from './sliced/types.js';

/** A file whose format is being told. */
export interface Probe {
  bytes: Uint8Array;
  /** Without a byte-order mark, and with one byte for each ASCII character. Binary data may follow a header in it. */
  content: Uint8Array;
  /** The whole file as text, if it is that. */
  text?: Uint8Array;
  /** The start of `content`, from its first character that is not blank. */
  head: string;
  /** `head` without its comments. */
  uncommented: string;
}

export const HOLDINGS = [
  'meshes',
  'point clouds',
  'volumes',
  'images',
  'height maps',
  'outlines',
  'shapes',
  'specimens',
] as const;
export type Holding = (typeof HOLDINGS)[number];

export interface Format {
  name: string;
  holds: Holding[];
  /** Those by which a file is taken from a folder. Readers never go by them. */
  extensions: string[];
  /** Those of its files whose data may lie in another file beside them. */
  headers?: string[];
  is(file: Probe): boolean;
  /** Loads the reader, so that only the one needed is. */
  read(file: Probe, options: ReadOptions): Promise<Source>;
  /** Opens a volume to be read slice by slice. Nothing for a file that can only be read whole. */
  slice?(file: LongFile): Promise<SlicedVolume | undefined>;
}

/** A NIfTI header begins with its own length, in either byte order. */
const NIFTI_LENGTHS = [348, 540];

export const isNifti = (bytes: Uint8Array): boolean =>
  bytes.length >= 4 && [true, false].some((little) => NIFTI_LENGTHS.includes(viewOf(bytes).getInt32(0, little)));

/** So much of a file is enough for `isDicom`. */
export const DICOM_START_BYTES = 1024;

/** With or without its preamble. */
export const isDicom = (startOfFile: Uint8Array): boolean => findElements(startOfFile) !== undefined;

export const isPng = (bytes: Uint8Array): boolean => hasSignature(bytes, '\x89PNG');

export const isTiff = (bytes: Uint8Array): boolean =>
  ['II*\0', 'MM\0*', 'II+\0', 'MM\0+'].some((signature) => hasSignature(bytes, signature));

const fromPicture = async (picture: Picture) => (await import('./grids/pixels.js')).fromPicture(picture);

const signed =
  (...signatures: string[]) =>
  ({ bytes }: Probe) =>
    signatures.some((signature) => hasSignature(bytes, signature));

const headed = (pattern: RegExp) => (file: Probe) => pattern.test(file.head);

const textLike = (pattern: RegExp) => (file: Probe) => file.text !== undefined && pattern.test(file.uncommented);

/** For a format whose test has found the file to be text. */
const textOf = ({ text, content }: Probe) => text ?? content;

// Some exporters pad an ASCII STL's name with zeros or other bytes that no text has.
const isAsciiStl = ({ text, head, uncommented }: Probe) =>
  text
    ? /^solid/i.test(uncommented) && /facet|endsolid|^.*\s*$/i.test(uncommented)
    : /^solid.*\s+facet\s/i.test(head.slice(0, 1024));

const isBinaryStl = ({ bytes, text }: Probe) => hasBinaryStlLength(bytes) || (!text && startsLikeBinaryStl(bytes));

const isLegacyVtk = headed(/^#\s*vtk\s+DataFile/i);
const isXmlVtk = ({ head }: Probe) => head.startsWith('<') && /<VTKFile[\s>]/.test(head);

/** Its keys come in any order, and embedded data may push all but the first out of the head. */
const isGltfText = ({ head }: Probe) =>
  /^\{\s*"/.test(head) && /"(asset|accessors|buffer(View)?s|scenes)"\s*:/.test(head);

const zipWith = (member: RegExp) => (file: Probe) => zipNames(file.bytes).some((name) => member.test(name));

/** Formats that say what they are, in the order in which they are tried. */
export const SIGNED_FORMATS: Format[] = [
  // First, since its preamble may be the start of any other format.
  {
    name: 'DICOM',
    holds: ['volumes', 'images'],
    extensions: ['dcm', 'dicom', 'ima'],
    is: ({ bytes }) => isDicom(bytes),
    read: async ({ bytes }, { name }) => (await import('./grids/dicom/series.js')).readDicom(bytes, name),
  },
  {
    name: 'PLY',
    holds: ['meshes', 'point clouds'],
    extensions: ['ply'],
    is: headed(/^ply\s/i),
    read: ({ content }) => readPly(content),
  },
  {
    name: 'PNG',
    holds: ['images'],
    extensions: ['png'],
    is: ({ bytes }) => isPng(bytes),
    read: async ({ bytes }) => fromPicture((await import('./grids/png.js')).readPng(bytes)),
  },
  {
    name: 'TIFF',
    holds: ['volumes', 'images'],
    extensions: ['tif', 'tiff'],
    is: ({ bytes }) => isTiff(bytes),
    read: async ({ bytes }) => fromPicture((await import('./grids/tiff/tiff.js')).readTiff(bytes)),
    slice: async (file) => (await import('./grids/tiff/tiff.js')).sliceTiff(file),
  },
  {
    name: 'NPY',
    holds: ['point clouds', 'volumes', 'images', 'outlines'],
    extensions: ['npy'],
    is: signed('\x93NUMPY'),
    read: async ({ bytes }, { heights }) => (await import('./grids/npy.js')).readNpy(bytes, heights),
    slice: async (file) => (await import('./grids/npy.js')).sliceNpy(file),
  },
  {
    name: '3MF',
    holds: ['meshes'],
    extensions: ['3mf'],
    is: zipWith(/\.model$/i),
    read: async ({ bytes }) => (await import('./meshes/3mf.js')).read3mf(bytes),
  },
  {
    name: 'X3P',
    holds: ['height maps', 'point clouds'],
    extensions: ['x3p'],
    is: zipWith(/^([^/]+\/)?main\.xml$/i),
    read: async ({ bytes }) => (await import('./heights/x3p.js')).readX3p(bytes),
  },
  {
    name: 'NPZ',
    holds: ['meshes', 'point clouds', 'volumes', 'images', 'outlines'],
    extensions: ['npz'],
    is: (file) => zipWith(/\.npy$/)(file) && !zipWith(/(?<!\.npy)$/)(file),
    read: async ({ bytes }, { heights }) => (await import('./grids/npz.js')).readNpz(bytes, heights),
  },
  {
    name: 'VTK',
    holds: ['meshes', 'point clouds', 'volumes', 'images'],
    extensions: ['vtk', 'vtp', 'vtu', 'vti'],
    is: (file) => isLegacyVtk(file) || isXmlVtk(file),
    read: async (file) =>
      isLegacyVtk(file)
        ? (await import('./vtk/legacy.js')).readLegacyVtk(file.content)
        : (await import('./vtk/xml.js')).readXmlVtk(file.content),
  },
  {
    name: 'glTF',
    holds: ['meshes', 'point clouds'],
    extensions: ['glb', 'gltf'],
    headers: ['gltf'],
    is: (file) => signed('glTF')(file) || isGltfText(file),
    read: async ({ content }, options) => (await import('./gltf/gltf.js')).readGltf(content, options),
  },
  {
    name: 'NIfTI',
    holds: ['volumes'],
    extensions: ['nii', 'hdr'],
    headers: ['hdr'],
    is: ({ bytes }) => isNifti(bytes),
    read: async ({ bytes }, options) => (await import('./grids/nifti.js')).readNifti(bytes, options),
    slice: async (file) => (await import('./grids/nifti.js')).sliceNifti(file),
  },
  {
    name: 'NRRD',
    holds: ['volumes'],
    extensions: ['nrrd', 'nhdr'],
    headers: ['nrrd', 'nhdr'],
    is: headed(/^NRRD\d/),
    read: async ({ content }, options) => (await import('./grids/nrrd.js')).readNrrd(content, options),
    slice: async (file) => (await import('./grids/nrrd.js')).sliceNrrd(file),
  },
  {
    name: 'MetaImage',
    holds: ['volumes'],
    extensions: ['mha', 'mhd'],
    headers: ['mha', 'mhd'],
    is: headed(/^[ \t]*(NDims|ObjectType)[ \t]*=/im),
    read: async ({ content }, options) => (await import('./grids/meta-image.js')).readMetaImage(content, options),
    slice: async (file) => (await import('./grids/meta-image.js')).sliceMetaImage(file),
  },
  {
    name: 'STL',
    holds: ['meshes'],
    extensions: ['stl'],
    is: (file) => isBinaryStl(file) || isAsciiStl(file),
    read: async (file) =>
      isBinaryStl(file)
        ? { kind: 'mesh', mesh: readBinaryStl(file.bytes) }
        : (await import('./meshes/stl-ascii.js')).readAsciiStl(textOf(file)),
  },
];

/** Texts that are told by their look, once the file is known to be of no other format. The last takes any text. */
export const TEXT_FORMATS: Format[] = [
  {
    name: 'SPHARM-PDM',
    holds: ['shapes'],
    extensions: ['coef'],
    is: textLike(/^\{\s*\d/),
    read: async (file) => ({
      kind: 'shape',
      shape: await (await import('./shapes/spharm.js')).readSpharm(textOf(file)),
    }),
  },
  {
    name: 'specimen file',
    holds: ['specimens'],
    extensions: ['json'],
    is: textLike(/^\{.*"(harmonic-remesh-specimen"|container"\s*:)/s),
    read: async (file) => (await import('./specimens/specimen-file.js')).readSpecimenFile(textOf(file)),
  },
  {
    name: 'shape file',
    holds: ['shapes'],
    extensions: ['json'],
    is: textLike(/^\{/),
    read: async (file) => ({
      kind: 'shape',
      shape: (await import('./shapes/shape-file.js')).readShapeFile(textOf(file)),
    }),
  },
  {
    name: 'NIST anm',
    holds: ['shapes'],
    extensions: ['anm', 'dat'],
    is: ({ text, head }) => text !== undefined && startsLikeAnm(head),
    read: async (file) => (await import('./shapes/anm.js')).readAnm(textOf(file)),
  },
  {
    name: 'OFF',
    holds: ['meshes', 'point clouds'],
    extensions: ['off'],
    is: textLike(/^(ST)?C?N?4?n?OFF\s*([-\d]|binary|$)/i),
    read: async (file) => (await import('./meshes/off.js')).readOff(textOf(file)),
  },
  {
    name: 'OBJ',
    holds: ['meshes', 'point clouds'],
    extensions: ['obj'],
    is: textLike(/^[ \t]*(v[nt]?|f)[ \t]+[-+.\dn]|^mtllib /im),
    read: async (file) => (await import('./meshes/obj.js')).readObj(textOf(file)),
  },
  {
    name: 'ESRI ASCII grid',
    holds: ['height maps'],
    extensions: ['asc'],
    is: textLike(/^(ncols|nrows)[ \t]+\d/i),
    read: async (file) => (await import('./heights/esri.js')).readEsriGrid(textOf(file)),
  },
  {
    name: 'XYZ or CSV',
    holds: ['point clouds', 'outlines', 'height maps'],
    extensions: ['xyz', 'csv'],
    is: textLike(/^/),
    read: async (file, { heights }) => (await import('./tables/table.js')).readTable(textOf(file), heights),
  },
];

export const FORMATS = [...SIGNED_FORMATS, ...TEXT_FORMATS];

/** The names of the formats that can hold this, or of all, as a list for people. */
export const formatNames = (holding?: Holding): string =>
  FORMATS.filter(({ holds }) => !holding || holds.includes(holding))
    .map(({ name }) => name)
    .sort((a, b) => (a.toLowerCase() < b.toLowerCase() ? -1 : 1))
    .join(', ');
