// Reruns the experiments of Shaqfa (2025) on the meshes given, prints their tables and draws their plots.
//   node bench/paper.js [--david MESH] [--bumpy MESH] [--matterhorn MESH] [--output FOLDER]
import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { remesh } from '../dist/node.js';
import { importSource } from './source.js';
import { loadMesh, median, milliseconds, printTable } from './support.js';

const USAGE = 'usage: node bench/paper.js [--david MESH] [--bumpy MESH] [--matterhorn MESH] [--output FOLDER]';
const RUNS = 5;
const DAVID = { scheme: 'isotropic', refinements: 5 };
const SCHEDULES = ['50:30', '30:25,50:7', '15:20,35:10,50:8'];
const GAMMAS = [1, 5, 10, 50, 250];
const SLOWING = 50;
const CV_AXIS = { label: 'area CV', log: true };

const { lineChart, histogramChart } = await importSource('plot/line-chart', 'plot/histogram-chart');

const percent = (ratio) => `${(100 * ratio).toFixed(3)}%`;
const perStep = ({ history }, value) => {
  let step = 0;
  return history.map((entry) => [(step += Number(entry.kind !== 'start')), value(entry)]);
};
const cvLine = (label, report) => ({ label, points: perStep(report, ({ areaCv }) => areaCv) });
const cvChart = (title, lines) => lineChart({ title, x: { label: 'step' }, y: CV_AXIS, lines });
const curve = (title, x, y, points) => lineChart({ title, x, y, lines: [{ points, markers: true }] });

function histograms(title, measure, labelled) {
  const series = labelled.map(([label, { after }]) => ({ label, histogram: after.histograms[measure] }));
  const xLabel = measure === 'area' ? 'face area / mean' : 'normalised circumradius';
  return histogramChart({ title, xLabel, yLabel: 'faces', series });
}

/** The mesh's shape, and the report of its first reconstruction. */
const fit = (mesh, options) => remesh(mesh, { ...options, iterations: 0 });

/** A report for each value, with the median seconds from the shape to the checked mesh. */
async function sweep(shape, values, optionsFor) {
  const results = [];
  for (const value of values) {
    const reports = [];
    for (let run = 0; run < RUNS; run++) reports.push((await remesh(shape, optionsFor(value))).report);
    results.push({ ...reports[0], value, time: median(reports.map(({ seconds }) => seconds.total)) });
  }
  return results;
}

function printSweep(title, varied, results) {
  const rows = results.map(({ value, history, after, time }) => [
    value,
    history[0].areaCv.toFixed(4),
    after.areaCv.toFixed(4),
    after.meanCircumradius.toFixed(4),
    `${after.minAngle.toFixed(1)}°`,
    milliseconds(time),
  ]);
  printTable(title, [[varied, 'first area CV', 'area CV', 'mean circumradius', 'smallest angle', 'time'], ...rows]);
}

/** Figures 4 to 6. */
async function david({ name, mesh }) {
  const { shape, report: first } = await fit(mesh, { ...DAVID, mapping: 'cmcf', degree: 50 });
  const steps = { ...DAVID, iterations: 30 };
  const sizes = await sweep(shape, [2, 3, 4, 5], (refinements) => ({ ...steps, degree: 50, refinements }));
  const degrees = await sweep(shape, [5, 10, 20, 30, 40, 50], (degree) => ({ ...steps, degree }));
  const staged = await sweep(shape, SCHEDULES, (schedule) => {
    const pairs = schedule.split(',').map((stage) => stage.split(':').map(Number));
    return { ...DAVID, stages: pairs.map(([degree, iterations]) => ({ degree, iterations })) };
  });
  printSweep(`${name}: degree 50, 30 steps`, 'refinements', sizes);
  printSweep(`${name}: 5 refinements, 30 steps`, 'degree', degrees);
  printSweep(`${name}: 5 refinements, in stages`, 'stages', staged);

  const full = degrees.at(-1);
  const timeChart = (label, results) =>
    curve(
      `Time against ${label}`,
      { label },
      { label: 'ms', min: 0 },
      results.map(({ value, time }) => [value, 1000 * time]),
    );
  const areaLost = degrees.map(({ value, after }) => [value, 100 * (1 - after.area / full.after.area)]);
  return {
    areas: histograms('Face areas', 'area', Object.entries({ before: first, after: full })),
    'time-refinements': timeChart('refinements', sizes),
    'time-degree': timeChart('degree', degrees),
    'area-degree': curve('Mean face area short of that at degree 50', { label: 'degree' }, { label: '%' }, areaLost),
    degrees: cvChart(
      'Convergence at each degree',
      degrees.map((result) => cvLine(`degree ${result.value}`, result)),
    ),
    stages: cvChart(
      'One, two and three stages',
      staged.map((result) => cvLine(result.value, result)),
    ),
  };
}

/** The isotropic scheme with its steps cut as the tensor cuts them, stopped at each of the anisotropic runs' area CVs. */
async function printSlowed(shape, setting, results) {
  const slowed = await importSource('kernel/diffusion', 'remesh/remesh');
  Object.defineProperty(slowed.Diffusion.prototype, 'fastestRate', { value: SLOWING });
  const run = async (iterations) =>
    (await slowed.remesh(shape, { ...setting, scheme: 'isotropic', iterations })).report;
  const { history } = await run(20 * SLOWING);
  const cells = ({ areaCv, meanCircumradius, minAngle }) => [
    areaCv.toFixed(3),
    meanCircumradius.toFixed(4),
    `${minAngle.toFixed(1)}°`,
  ];
  const rows = [];
  for (const { value, after } of results) {
    const steps = history.findIndex(({ areaCv }) => areaCv <= after.areaCv);
    if (steps >= 0) rows.push([value, ...cells(after), ...cells((await run(steps)).after)]);
  }
  const columns = ['area CV', 'mean circumradius', 'smallest angle'];
  printTable('The anisotropic scheme, and a slowed isotropic run at the same area CV', [
    ['gamma', ...columns, ...columns.map((name) => `slowed: ${name}`)],
    ...rows,
  ]);
}

/** Figure 8. */
async function bumpy({ name, mesh }) {
  const setting = { refinements: 4, degree: 30 };
  const { shape } = await fit(mesh, { ...setting, scheme: 'isotropic', mapping: 'cmcf' });
  const results = await sweep(shape, ['isotropic', ...GAMMAS], (value) => ({
    ...setting,
    ...(value === 'isotropic' ? { scheme: value } : { scheme: 'anisotropic', gamma: value }),
    iterations: 100,
  }));
  printSweep(`${name}: degree 30, 4 refinements, 100 steps`, 'gamma', results);

  const anisotropic = results.slice(1);
  await printSlowed(shape, setting, anisotropic);
  const against = (label, key) =>
    curve(
      `${label} against γ`,
      { label: 'γ', log: true },
      { label },
      anisotropic.map(({ value, after }) => [value, after[key]]),
    );
  const shown = [['isotropic', results[0]], ...anisotropic.slice(-2).map((result) => [`γ = ${result.value}`, result])];
  return {
    'area-cv': against('Area CV', 'areaCv'),
    circumradius: against('Mean circumradius', 'meanCircumradius'),
    areas: histograms('Face areas', 'area', shown),
    circumradii: histograms('Circumradii', 'circumradius', shown),
  };
}

/** Figure 7, on the paper's hemispheroid and on the other two open domains. */
async function matterhorn({ name, mesh }) {
  const setting = { scheme: 'isotropic', faces: 7839, degree: 25 };
  const results = [];
  for (const domain of ['hemispheroid', 'disk', 'zernike']) {
    const { shape, report: first } = await fit(mesh, { ...setting, domain });
    const [result] = await sweep(shape, [domain], () => ({ ...setting, iterations: 100 }));
    results.push({ ...result, first });
  }
  printSweep(`${name}: degree 25, 7,839 faces, 100 steps`, 'domain', results);
  printTable('Change from the first reconstruction, and from the input', [
    ['domain', 'rim length', 'mean face area', 'rim length from input', 'area from input'],
    ...results.map(({ value, first, after, rimLengthChange, areaChange }) => [
      value,
      ...['rimLength', 'area'].map((key) => percent(after[key] / first.after[key] - 1)),
      ...[rimLengthChange, areaChange].map(percent),
    ]),
  ]);

  const rims = results.map((result) => ({
    label: result.value,
    points: perStep(result, ({ rimLength }) => 100 * (rimLength / result.history[0].rimLength - 1)),
  }));
  return {
    convergence: cvChart(
      'Convergence',
      results.map((result) => cvLine(result.value, result)),
    ),
    areas: histograms('Face areas', 'area', Object.entries({ before: results[0].first, after: results[0] })),
    rim: lineChart({ title: 'Change in rim length', x: { label: 'step' }, y: { label: '%' }, lines: rims }),
  };
}

const EXPERIMENTS = { david, bumpy, matterhorn };

async function main() {
  const options = Object.fromEntries([...Object.keys(EXPERIMENTS), 'output'].map((name) => [name, { type: 'string' }]));
  const { output = 'build/paper', ...paths } = parseArgs({ options }).values;
  if (Object.keys(paths).length === 0) throw new Error('Give at least one mesh.');
  mkdirSync(output, { recursive: true });
  for (const [experiment, path] of Object.entries(paths)) {
    const charts = await EXPERIMENTS[experiment](await loadMesh(path));
    for (const [name, svg] of Object.entries(charts)) writeFileSync(join(output, `${experiment}-${name}.svg`), svg);
  }
  console.log(`\nThe plots are in ${output}.`);
}

await main().catch((error) => {
  console.error(`${error.message}\n${USAGE}`);
  process.exitCode = 1;
});
