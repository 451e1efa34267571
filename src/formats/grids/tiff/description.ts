// What ImageJ (`key=value` lines), OME (XML) or tifffile (JSON) say in a TIFF's description.
import { malformed, unsupported } from '../../basics/refusals.js';
import { countOf } from '../grids.js';
import type { TiffPage } from './directory.js';

export interface Description {
  dialect?: 'ImageJ' | 'OME' | 'tifffile';
  text: string;
  /** ImageJ's keys, or the attributes of OME's `Pixels`. */
  fields: Map<string, string>;
  /** The lengths of the axes along which the pages are stacked. */
  axes: number[];
  /** An OME image of which other files hold slices too. */
  spread?: boolean;
}

const fromCode = (code: number) => String.fromCharCode(code);

export const severalImages = (count: number) =>
  unsupported(
    `The TIFF holds ${count} images, and several images are not one volume.`,
    'Save each as a file of its own.',
  );

function readImageJ(text: string): Description {
  const plain = text.replace(/\\u([\da-f]{4})/gi, (_, code: string) => fromCode(parseInt(code, 16)));
  const fields = new Map(Array.from(plain.matchAll(/^(\w+)=(.*)/gm), ([, key, value]) => [key, value.trim()]));
  return {
    dialect: 'ImageJ',
    text,
    fields,
    axes: ['channels', 'slices', 'frames'].map((key) => Number(fields.get(key))),
  };
}

/** The attributes of the element whose start tag `text` begins in. */
function readAttributes(text: string): Map<string, string> {
  const plain = (value: string) =>
    value.replace(/&#(x?[\da-f]+);/gi, (_, code: string) => fromCode(Number(`0${code}`)));
  const pairs = text.slice(0, text.indexOf('>')).matchAll(/\s(\w+)\s*=\s*(?:"([^"]*)"|'([^']*)')/g);
  return new Map(Array.from(pairs, ([, key, double, single]) => [key, plain(double ?? single)]));
}

function readOme(text: string, start: number): Description {
  const images = text.split(/<(?:\w+:)?Pixels(?=\s)/).slice(1);
  // Each file of a set may describe all images of the set, which then name the files that they lie in.
  const own = readAttributes(text.slice(start)).get('UUID');
  const filesOf = (image: string) =>
    Array.from(image.matchAll(/>\s*(urn:uuid:[\w-]+)\s*<\/(?:\w+:)?UUID>/g), ([, id]) => id);
  const named = images.filter((image) => own && filesOf(image).includes(own));
  const here = named.length > 0 ? named : images;
  if (here.length > 1) throw severalImages(here.length);
  const fields = readAttributes(here[0] ?? '');
  const axes = ['SizeC', 'SizeZ', 'SizeT'].map((key) => Number(fields.get(key)));
  return { dialect: 'OME', text, fields, axes, spread: new Set(filesOf(here[0] ?? '')).size > 1 };
}

/** Throws `unsupported-input` for an OME file of several images. */
export function readDescription(page: TiffPage): Description {
  const text = page.text('description');
  const rgb = (page.value('samplesPerPixel') ?? 1) > 1;
  const ome = text.search(/<(\w+:)?OME[\s>]/);
  const stated = text.startsWith('ImageJ=') ? readImageJ(text) : ome >= 0 ? readOme(text, ome) : undefined;
  if (stated) return { ...stated, axes: stated.axes.slice(rgb ? 1 : 0).filter((length) => length > 1) };
  const shape = /^(?:\{.*?"shape": \[|shape=\()([\d, ]+)/.exec(text)?.[1].split(',').map(Number);
  if (!shape) return { text, fields: new Map(), axes: [] };
  // A shape may end in an axis for its one channel.
  const pageAxes = rgb || (shape.at(-1) === 1 && page.value('width') !== 1) ? 3 : 2;
  return {
    dialect: 'tifffile',
    text,
    fields: new Map(),
    axes: shape.slice(0, -pageAxes).filter((length) => length > 1),
  };
}

/** ImageJ and tifffile may write one directory only, with all slices one after another behind it. */
export const mayBeContiguous = ({ dialect, text }: Description): boolean =>
  dialect === 'ImageJ' || text.includes('"truncated": true');

/** The slices of each array that tifffile wrote to the file. Each is described on its first page. */
export function listSeries(pages: TiffPage[], first: Description): number[] {
  const series: number[] = [];
  // Descriptions that do not overlap cannot add up to more than the file; equal ones may be stored once.
  const read = new Map([[pages[0].place('description'), first]]);
  let room = pages[0].bytes.length;
  for (let at = 0; first.dialect === 'tifffile' && at < pages.length;) {
    const place = pages[at].place('description');
    const description = read.get(place) ?? readDescription(pages[at]);
    if (!read.has(place) && (room -= description.text.length) < 0) throw malformed("The TIFF's descriptions overlap.");
    read.set(place, description);
    if (description.dialect !== 'tifffile') break;
    series.push(countOf(description.axes));
    at += mayBeContiguous(description) ? 1 : countOf(description.axes);
  }
  return series;
}
