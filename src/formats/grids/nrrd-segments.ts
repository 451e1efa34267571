// The segments that 3D Slicer lists in the header of a .seg.nrrd file.
import type { Samples } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import type { Segment } from '../../core/source.js';
import { counted } from '../../mesh/wording.js';
import { malformed, quote } from '../basics/refusals.js';
import { samplesLike } from '../basics/samples.js';

/** What the header says of each segment, by its number, such as `Name` and `LabelValue`. */
export type SegmentTable = Map<number, Map<string, string>>;

export function listSegments(pairs: Map<string, string>): SegmentTable {
  const table: SegmentTable = new Map();
  for (const [key, value] of pairs) {
    const [, index, property] = /^Segment(\d+)_(ID|Name|LabelValue|Layer)$/.exec(key) ?? [];
    if (property)
      table.set(Number(index), (table.get(Number(index)) ?? new Map<string, string>()).set(property, value));
  }
  return new Map([...table].sort(([a], [b]) => a - b));
}

/** Each of `count` layers on its own, from samples in which they take turns every `run` voxels. */
export function splitLayers(samples: Samples, count: number, run: number): Samples[] {
  const length = samples.length / count;
  return Array.from({ length: count }, (_, layer) => {
    if (run === length) return samples.subarray(layer * length, (layer + 1) * length);
    const voxels = samplesLike(samples, length);
    for (let from = layer * run, to = 0; to < length; from += count * run) {
      for (let i = 0; i < run; i++) voxels[to++] = samples[from + i];
    }
    return voxels;
  });
}

function unlistedRepairs(layers: Samples[], segments: Segment[]) {
  const listed = new Map(layers.map((voxels) => [voxels, new Set<number>()]));
  for (const { voxels, label } of segments) listed.get(voxels)?.add(label);
  let [solid, unlisted] = [0, 0];
  for (const [voxels, labels] of listed) {
    for (let i = 0; i < voxels.length; i++) {
      if (voxels[i] === 0) continue;
      solid++;
      if (!labels.has(voxels[i])) unlisted++;
    }
  }
  const message = `Left out ${counted(unlisted, 'voxel')} with labels that no segment of the header has.`;
  return weighed('unlisted-labels', unlisted, unlisted / solid, message);
}

/**
 * The segments with their layers. Before Slicer 4.11 each had a layer to itself, in which any value but 0 is the
 * segment, and the header named neither layer nor label. Throws `invalid-input`.
 */
export function readSegments(table: SegmentTable, stored: Samples[]) {
  const isOld = [...table.values()].every((segment) => !segment.has('LabelValue') && !segment.has('Layer'));
  const layers = isOld ? stored.map((voxels) => voxels.map((value) => (value ? 1 : 0))) : stored;
  const segments = [...table].map(([index, segment]): Segment => {
    const label = Number(segment.get('LabelValue') ?? 1);
    const layer = Number(segment.get('Layer') ?? (isOld || layers.length > 1 ? index : 0));
    const name = segment.get('Name') || segment.get('ID') || `segment-${index + 1}`;
    if (!Number.isInteger(label) || label === 0) throw malformed(`The segment ${quote(name)} has no valid label.`);
    if (!layers[layer]) {
      throw malformed(`The segment ${quote(name)} is in none of the file's ${counted(layers.length, 'layer')}.`);
    }
    return { name, label, voxels: layers[layer] };
  });
  return { first: layers[0], segments, repairs: unlistedRepairs(layers, segments) };
}
