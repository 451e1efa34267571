import type { FileBytes } from '../../core/geometry.js';
import { escapeMarkup } from '../../formats/basics/markup.js';
import { TextWriter } from '../../formats/basics/text.js';
import { boundsOf } from '../../mesh/vectors.js';
import { nodesPerElement } from '../bulk/elements.js';
import { ITZ, MATRIX, PORES } from '../names.js';
import type { BulkMesh, ElementGroup } from '../types.js';

/** The longer side in pixels, and the steps into which each pixel is divided, so that coordinates are whole. */
const PIXELS = 1000;
const STEPS = 20;
const BORDER = 2 * STEPS;
const OTHER_COLOURS = new Map(Object.entries({ [MATRIX]: '#f1efe9', [PORES]: '#ffffff', [ITZ]: '#d9776b' }));
/** Light enough for the edges to show. */
const PARTICLE_COLOURS = ['#8ec1e3', '#f0b482', '#8fd3b9', '#e3b3cf', '#f2d582', '#b9b4e3', '#c4d68f'];
/** The widths of element edges and of boundaries in mean edges, and the most that either gets in steps. */
const LINES = { edge: 0.04, boundary: 0.1, most: 1.5 * STEPS };

/** A mesh in the plane as SVG, with y up and a colour for each particle or named phase. */
export function writePicture({ order, positions, regions, interfaces, sides, report }: BulkMesh): FileBytes {
  const { low, high } = boundsOf(positions);
  const scale = (PIXELS * STEPS - 2 * BORDER) / Math.max(high[0] - low[0], high[1] - low[1]);
  const [width, height] = [0, 1].map((axis) => Math.round((high[axis] - low[axis]) * scale) + 2 * BORDER);
  const point = (node: number) => {
    const [x, y] = [positions[3 * node] - low[0], high[1] - positions[3 * node + 1]];
    return `${Math.round(x * scale) + BORDER} ${Math.round(y * scale) + BORDER}`;
  };
  const meanEdge = Math.sqrt((2 * width * height) / report.elements);
  const stroke = (share: number) => `stroke-width="${Math.min(share * meanEdge, LINES.most).toFixed(1)}"`;

  const text = new TextWriter();
  const writePath = ({ name, nodes }: ElementGroup, dimension: number, paint: string) => {
    if (nodes.length === 0) return;
    text.write(`<path ${paint} d="`);
    for (let at = 0; at < nodes.length; at += nodesPerElement(dimension, order)) {
      text.write(
        `M${Array.from(nodes.subarray(at, at + dimension + 1), point).join(' ')}${dimension === 2 ? 'Z' : ''}`,
      );
    }
    text.line(`"><title>${escapeMarkup(name)}</title></path>`);
  };
  const size = `width="${Math.ceil(width / STEPS)}" height="${Math.ceil(height / STEPS)}"`;
  text.line(`<svg xmlns="http://www.w3.org/2000/svg" ${size} viewBox="0 0 ${width} ${height}">`);
  text.line(`<g stroke="#666" ${stroke(LINES.edge)} stroke-linejoin="round">`);
  for (const region of regions) {
    const own = PARTICLE_COLOURS[((region.phase ?? region).number - 1) % PARTICLE_COLOURS.length];
    writePath(region, 2, `fill="${OTHER_COLOURS.get(region.name) ?? own}"`);
  }
  text.line(`</g>\n<g stroke="#111" ${stroke(LINES.boundary)} stroke-linecap="round">`);
  for (const group of [...interfaces, ...sides]) writePath(group, 1, 'fill="none"');
  text.line('</g>\n</svg>');
  return text.finish();
}
