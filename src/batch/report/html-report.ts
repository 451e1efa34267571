// One page that needs no other file and runs no script.
import { join } from 'node:path';
import { capitalised } from '../../core/terms.js';
import { escapeMarkup } from '../../formats/basics/markup.js';
import { InputFiles } from '../../node/files.js';
import { writeWhole } from '../../node/writing.js';
import { binValues, histogramChart } from '../../plot/histogram-chart.js';
import { lineChart } from '../../plot/line-chart.js';
import type { Row } from '../../summary/table.js';
import type { Collection, Findings } from '../task.js';
import { counted, whole } from '../../summary/text.js';
import { packageVersion } from '../version.js';
import { htmlPage } from './html-page.js';
import { htmlTable } from './html-table.js';
import { laboratorySection } from './laboratory-section.js';
import type { Subject } from './pictures.js';
import { runTasks } from '../dispatch.js';
import { workOf } from '../work.js';
import { rowsOf } from '../rows.js';
import { measuresOf, quantile, spreadRows, valuesOf } from './spread.js';
import { spelled } from '../../summary/names.js';

/** The command that made the results, and the file or folder that holds them, if any. */
export interface Origin {
  command: string;
  place?: string;
  /** How many pictures are drawn at once. */
  jobs?: number;
}

interface Contents extends Origin {
  rows: Row[];
  shards: { finished: number; count: number };
  subjectOf(row: Row): Subject | undefined;
}

const CHART = { width: 360, height: 230, themed: true };
/** A degree that fewer particles reach is not plotted: those are the rough ones, and would bend the curve up. */
const LEAST_SHARE = 0.9;
const WORST_SHOWN = 4;
/** Longer lists are the summary's job. */
const MOST_LISTED = 100;

function listSection(title: string, rows: Row[], what: (row: Row) => string): string {
  if (rows.length === 0) return '';
  const listed = rows.slice(0, MOST_LISTED).map((row) => [row.name, row.source, what(row)]);
  const more = rows.length > MOST_LISTED ? `<p>These are the first ${MOST_LISTED}.</p>` : '';
  return `<h2>${title} (${whole(rows.length)})</h2>${htmlTable([['particle', 'source', 'why'], ...listed], 'list')}${more}`;
}

function distributions(done: Row[]): string {
  const figures = done.map((row) => row.figures ?? {});
  const charts = measuresOf(figures).flatMap(({ column, label, text, axis }) => {
    const values = valuesOf(figures, column);
    // One value for all is in the table, and makes no distribution.
    if (values.length === 0 || text(values[0]) === text(values[values.length - 1])) return [];
    const histogram = binValues(values.map((value) => (axis === '%' ? 100 * value : value)));
    const title = capitalised(label);
    return histogramChart({ ...CHART, title, xLabel: axis ?? '', yLabel: 'particles', series: [{ histogram }] });
  });
  return charts.length > 0 ? `<h2>Distributions</h2><div class="grid">${charts.join('\n')}</div>` : '';
}

/** Of the particles that have a series. */
function spectrumChart(rows: Row[]): string {
  const done = rows.filter(({ spectrum }) => spectrum);
  if (done.length === 0) return '';
  const powers: number[][] = [];
  for (const { spectrum = [] } of done) spectrum.forEach((power, i) => (powers[i] ??= []).push(power));
  const shared = powers.filter((values) => values.length >= LEAST_SHARE * done.length);
  const at = (fraction: number) =>
    shared.map((values) =>
      quantile(
        values.sort((a, b) => a - b),
        fraction,
      ),
    );
  const [low, median, high] = [at(0.1), at(0.5), at(0.9)];
  return lineChart({
    title: 'Power spectrum',
    themed: true,
    x: { label: 'degree', log: true },
    y: { label: 'power over that of degree 1', log: true },
    lines: [
      {
        label: 'median, and 10th to 90th percentile',
        markers: true,
        points: median.map((power, i) => [i + 1, power]),
        band: low.map((power, i) => [i + 1, power, high[i]]),
      },
    ],
  });
}

/** By the rows' names. They are drawn in workers, since a shape must be meshed for its picture. */
async function picturesOf(rows: Row[], { subjectOf, jobs }: Contents): Promise<Map<string, string | undefined>> {
  const items = rows.flatMap((row) => {
    const input = subjectOf(row);
    return input ? { name: row.name, source: row.source, input, repairs: [], cut: false } : [];
  });
  const tasks = { items, expected: items.length, inputs: new InputFiles() };
  const pictures = new Map<string, string | undefined>();
  for await (const outcome of runTasks(tasks, workOf('picture', undefined), { jobs })) {
    if ('error' in outcome) throw outcome.error;
    if ('result' in outcome) pictures.set(outcome.name, outcome.result);
  }
  return pictures;
}

async function worstParticles(done: Row[], contents: Contents): Promise<string> {
  const rankings = measuresOf(done.map(({ figures = {} }) => figures)).flatMap(({ column, label, text, worst }) => {
    const value = (row: Row) => Number(row.figures?.[column]);
    const ranked = done.filter((row) => typeof row.figures?.[column] === 'number');
    if (!worst || ranked.length === 0) return [];
    ranked.sort((a, b) => (worst === 'least' ? value(a) - value(b) : value(b) - value(a)));
    return { label, rows: ranked.slice(0, WORST_SHOWN), figure: (row: Row) => text(value(row)) };
  });
  const pictures = await picturesOf([...new Set(rankings.flatMap(({ rows }) => rows))], contents);
  const sections = ['<h2>Worst particles</h2>'];
  for (const { label, rows, figure } of rankings) {
    sections.push(`<h3>By ${label}</h3><div class="grid worst">`);
    for (const row of rows) {
      const caption = `<b>${escapeMarkup(row.name)}</b><br>${label} ${figure(row)}`;
      const picture = pictures.get(row.name);
      const image = picture ? `<img alt="" src="${picture}">` : '';
      sections.push(`<figure>${image}<figcaption>${caption}</figcaption></figure>`);
    }
    sections.push('</div>');
  }
  return sections.length > 1 ? sections.join('\n') : '';
}

async function writeReport(path: string, sample: Contents): Promise<void> {
  const { command, place, rows, shards } = sample;
  const title = escapeMarkup(
    `${counted(rows.length, 'particle')}${place === undefined ? '' : ` in ${spelled(place)}`}`,
  );
  const [done, failed, skipped] = ['done', 'failed', 'skipped'].map((kind) =>
    rows.filter((row) => row.status === kind),
  );
  const repaired = done.filter(({ repairs = [] }) => repairs.length > 0);
  const partial =
    shards.count > 1 ? `${shards.finished} of ${shards.count} shards have finished` : 'the run was stopped';
  const figures = done.map((row) => row.figures ?? {});
  const overview = htmlTable(spreadRows(figures), 'numbers');
  const body = [
    `<h1>${title}</h1>`,
    `<p>${whole(done.length)} done, of which ${whole(repaired.length)} with repairs; ${whole(failed.length)} failed; ${whole(skipped.length)} skipped.`,
    `<span class="quiet">From <code>harmonic-remesh ${command}</code> ${packageVersion()}, in the input's units.</span></p>`,
    shards.finished < shards.count ? `<p><b>This is a part of the sample: ${partial}.</b></p>` : '',
    listSection('Failed', failed, ({ reason = '' }) => reason),
    done.length > 0 ? `<h2>The sample</h2><div class="beside">${overview}${spectrumChart(done)}</div>` : '',
    laboratorySection(figures),
    distributions(done),
    done.length > 0 ? await worstParticles(done, sample) : '',
    listSection(
      'Warnings',
      done.filter(({ warnings = [] }) => warnings.length > 0),
      ({ warnings = [] }) => warnings.join(' '),
    ),
    listSection(
      'Cut by the border',
      done.filter(({ cut }) => cut),
      () => 'It is closed along the border.',
    ),
    listSection('Skipped', skipped, ({ reason = '' }) => reason),
  ];
  writeWhole(path, htmlPage(title, body));
}

/** Writes the report of a batch whose results are in the folder `place`. */
export function reportFolder(
  path: string,
  origin: Origin & { place: string },
  rows: Row[],
  shards: Contents['shards'],
): Promise<void> {
  return writeReport(path, { ...origin, rows, shards, subjectOf: ({ file }) => ({ path: join(origin.place, file) }) });
}

/** Writes the report of results that are in memory. */
export function reportCollection<Result>(
  path: string,
  origin: Origin,
  collection: Collection<Result>,
  findingsOf: (result: Result) => Findings,
  subjectOf: (result: Result) => Subject | undefined,
): Promise<void> {
  const results = new Map(collection.done.map(({ name, result }) => [name, result]));
  const [rows, shards] = [rowsOf(collection, findingsOf), { finished: 1, count: 1 }];
  return writeReport(path, {
    ...origin,
    rows,
    shards,
    subjectOf: ({ name }) => subjectOf(results.get(name) as Result),
  });
}
