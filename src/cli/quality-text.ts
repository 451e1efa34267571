import type { Histogram, Quality } from '../core/report.js';
import { degrees, significant, table, whole } from '../summary/text.js';

const BARS = ' ▁▂▃▄▅▆▇█';
/** Two such histograms fit beside each other in 80 columns. */
const HISTOGRAM_WIDTH = 20;

const FIGURES: [label: string, text: (quality: Quality) => string][] = [
  ['faces', ({ faces }) => whole(faces)],
  ['vertices', ({ vertices }) => whole(vertices)],
  ['area CV', ({ areaCv }) => areaCv.toFixed(3)],
  ['smallest angle', ({ minAngle }) => degrees(minAngle)],
  ['mean smallest angle', ({ meanMinAngle }) => degrees(meanMinAngle)],
  ['largest angle', ({ maxAngle }) => degrees(maxAngle)],
  ['mean circumradius', ({ meanCircumradius }) => significant(meanCircumradius)],
  ['largest circumradius', ({ maxCircumradius }) => significant(maxCircumradius)],
];
const MEASURES = { area: 'area', volume: 'volume', rimLength: 'rim length' } as const;
export type Measure = keyof typeof MEASURES;

/** Table rows with a column for each mesh, and what `remark` adds to the measures that apply. */
export function qualityRows(meshes: Quality[], remark: (measure: Measure) => string = () => ''): string[][] {
  const measures = (Object.keys(MEASURES) as Measure[]).filter((name) => meshes.some((mesh) => mesh[name] !== 0));
  return [
    ...FIGURES.map(([label, text]) => [label, ...meshes.map(text)]),
    ...measures.map((name) => [MEASURES[name], ...meshes.map((mesh) => significant(mesh[name], 6)), remark(name)]),
  ];
}

function bars({ counts }: Histogram): string {
  const heights = new Array<number>(HISTOGRAM_WIDTH).fill(0);
  counts.forEach((count, bin) => (heights[Math.floor((bin * HISTOGRAM_WIDTH) / counts.length)] += count));
  const highest = Math.max(1, ...heights);
  return `|${heights.map((height) => BARS[Math.ceil(((BARS.length - 1) * height) / highest)]).join('')}|`;
}

/** Histograms of area and circumradius in block characters, beside each other for each mesh. */
export function histogramTable(meshes: Quality[], headings?: string[]): string {
  const row = (label: string, name: keyof Quality['histograms']) => {
    const { min, max } = meshes[0].histograms[name];
    return [`${label}, ${min} to ${max}`, ...meshes.map(({ histograms }) => bars(histograms[name]))];
  };
  const rows = [row('area / mean', 'area'), row('circumradius', 'circumradius')];
  return table(headings ? [['', ...headings], ...rows] : rows, Infinity);
}
