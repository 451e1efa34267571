import type { Outline } from '../../core/geometry.js';
import type { Histogram, Quality, Report, Step } from '../../core/report.js';
import { sideLengths } from '../../mesh/polygon.js';
import type { Spectrum } from '../../morphology/spectrum.js';
import type { ChartOptions } from '../../plot/frame.js';
import { gradingChart } from '../../plot/grading-chart.js';
import { histogramChart } from '../../plot/histogram-chart.js';
import { lineChart, type Line, type LineChart } from '../../plot/line-chart.js';
import { isClump, isSampled, type Entry } from '../entry.js';
import type { Assembly } from '../tasks/assemble.js';
import type { GridSummary } from '../tasks/grid.js';

interface Chart {
  /** What it shows, in a sentence. */
  help: string;
  draw(size: Omit<ChartOptions, 'title'>): string;
}

const HISTOGRAMS = {
  'Face areas': 'The narrower the peak at 1, the more nearly all faces have one size.',
  'Face shapes': 'An equilateral face counts as 1, and thin ones lie far to the right.',
  'Segment lengths': 'The narrower the peak at 1, the more nearly all segments have one length.',
};

/** In pixels: room for the long name of its axis. */
const GRADING_HEIGHT = 260;
const LENGTH_BINS = { min: 0, max: 2, count: 25 };

function beforeAndAfter(
  title: keyof typeof HISTOGRAMS,
  xLabel: string,
  yLabel: string,
  before: Histogram | undefined,
  after: Histogram,
): Chart {
  const series = [{ label: 'after', histogram: after }, ...(before ? [{ label: 'before', histogram: before }] : [])];
  return { help: HISTOGRAMS[title], draw: (size) => histogramChart({ ...size, title, xLabel, yLabel, series }) };
}

function convergence(lines: Line[], label: string, marks: LineChart['marks'] = []): Chart {
  const axes = { x: { label: 'step', min: 0, max: Math.max(1, lines[0].points.length - 1) }, y: { label, log: true } };
  return {
    help: 'Shows how uneven the mesh still was after each step of the work.',
    draw: (size) => lineChart({ ...size, ...axes, title: 'Convergence', lines, marks }),
  };
}

/** Diffusion evens out the areas; the polish then gives up a little of that for better shapes. Both tend to 0. */
function surfaceConvergence(history: Step[]): Chart {
  const line = (label: string, colour: number, value: (step: Step) => number): Line => {
    return { label, colour, points: history.map((step, i) => [i, value(step)]) };
  };
  const lines = [line('areas', 2, ({ areaCv }) => areaCv), line('shapes', 3, (step) => step.meanCircumradius - 1)];
  const polish = history.findIndex(({ kind }) => kind === 'polish');
  const stages = history.flatMap(({ kind }, x) => (kind === 'start' && x > 0 ? { x } : []));
  return convergence(lines, 'unevenness', [...stages, ...(polish > 1 ? [{ x: polish - 1, label: 'polish' }] : [])]);
}

function surfaceCharts({ before, after, history }: Report): Chart[] {
  const faces = (title: keyof typeof HISTOGRAMS, xLabel: string, name: keyof Quality['histograms']) =>
    beforeAndAfter(title, xLabel, 'faces', before?.histograms[name], after.histograms[name]);
  return [
    faces('Face areas', 'area over mean', 'area'),
    faces('Face shapes', 'circumradius, normalised', 'circumradius'),
    surfaceConvergence(history),
  ];
}

function lengthHistogram({ points }: Outline): Histogram {
  const { min, max, count } = LENGTH_BINS;
  const lengths = sideLengths(points);
  const mean = [...lengths].reduce((sum, length) => sum + length, 0) / lengths.length;
  const counts = new Array<number>(count).fill(0);
  for (const length of lengths) counts[Math.min(count - 1, Math.floor((count * length) / (max * mean)))]++;
  return { min, max, counts };
}

function spectrumChart({ relativePower }: Spectrum): Chart {
  const points = relativePower.map((power, degree): [number, number] => [degree, power]);
  const axes = { x: { label: 'degree', log: true }, y: { label: 'relative power', log: true } };
  return {
    help: 'Shows how much of the shape lies at each degree, from its overall form to its finest detail.',
    draw: (size) => lineChart({ ...size, ...axes, title: 'Power spectrum', lines: [{ points }] }),
  };
}

export function chartsOfEntry(entry: Entry): Chart[] {
  const { result, particle } = entry;
  if (!result || !particle || isClump(result)) return [];
  const spectrum = spectrumChart(result.descriptors.spectrum);
  if (!('outline' in result)) {
    const { report } = result;
    return [...surfaceCharts(isSampled(entry) ? { ...report, before: undefined } : report), spectrum];
  }
  const before = 'points' in particle.input ? lengthHistogram(particle.input) : undefined;
  return [
    beforeAndAfter('Segment lengths', 'length over mean', 'segments', before, lengthHistogram(result.outline)),
    convergence([{ points: result.report.history.map(({ lengthCv }, step) => [step, lengthCv]) }], 'length CV'),
    spectrum,
  ];
}

export function chartsOfAssembly(assembly: Assembly): Chart[] {
  const help = 'Shows how much of the volume of the particles passes each sieve.';
  return 'specimen' in assembly
    ? [{ help, draw: (size) => gradingChart(assembly.report, { ...size, height: GRADING_HEIGHT }) }]
    : [];
}

export function chartsOfGrid({ histogram: { min, max, counts }, threshold }: GridSummary): Chart[] {
  const [width, all] = [(max - min) / counts.length, counts.reduce((sum, count) => sum + count, 0)];
  const points = counts.flatMap((count, bin) =>
    [bin, bin + 1].map((end): [number, number] => [min + end * width, (100 * count) / all]),
  );
  const axes = { x: { label: 'value', min, max }, y: { label: 'cells, %', min: 0 } };
  const marks = threshold === undefined ? [] : [{ x: threshold, label: 'threshold' }];
  const help = 'Each phase makes a peak, and a good threshold lies in the valley between two.';
  return [{ help, draw: (size) => lineChart({ ...size, ...axes, title: 'Values', lines: [{ points }], marks }) }];
}
