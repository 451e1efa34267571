// What the command reports, as data and as text.
import { placeText } from '../../mesh/wording.js';
import type { writeVoxels } from '../../microstructure/files/write.js';
import { facetCount, measureOf, skinOf } from '../../microstructure/skin.js';
import type { BulkMesh, BulkReport, ContactChange, Microstructure, Placed } from '../../microstructure/types.js';
import { histogramTable } from '../quality-text.js';
import { counted, degrees, percentChange, significant, table, whole } from '../../summary/text.js';

/** A longer list is summed up, and left to --json. */
const MOST_ROWS = 12;

function figuresOf({ name, boundary, inputMeasure, repairs = [] }: Placed) {
  const skin = skinOf(boundary);
  return { name, facets: facetCount(skin), measure: measureOf(skin), inputMeasure, repairs };
}

export function summarize(
  model: Microstructure,
  outputs: string[],
  mesh?: BulkMesh,
  voxels?: ReturnType<typeof writeVoxels>,
) {
  const { dimension, box, gap, margin, contacts } = model;
  const particles = model.particles.map((particle, index) => {
    const { group, phase } = particle;
    return { ...figuresOf(particle), group, region: index + 2, phase };
  });
  const outermost = particles.filter((_, index) => model.particles[index].host < 0);
  const total = (key: 'measure' | 'inputMeasure') => outermost.reduce((sum, particle) => sum + particle[key], 0);
  const [measure, inputMeasure] = [total('measure'), total('inputMeasure')];
  return {
    outputs,
    dimension,
    box: { low: box.low.slice(0, dimension), high: box.high.slice(0, dimension) },
    container: model.container,
    margin,
    gap,
    measure,
    inputMeasure,
    measureChange: measure / inputMeasure - 1,
    phases: mesh?.report.phases ?? model.phases,
    particles,
    pores: model.pores.map(figuresOf),
    skipped: model.leftOut,
    contacts,
    ...(mesh && { order: mesh.order, mesh: mesh.report }),
    ...(voxels && { voxels: { size: voxels.size, spacing: voxels.spacing, materials: voxels.materials } }),
  };
}

type Summary = ReturnType<typeof summarize>;

/** The first of many warnings, for a terminal. */
export const fewWarnings = (all: string[]): string[] =>
  all.length <= MOST_ROWS
    ? all
    : [...all.slice(0, MOST_ROWS), `--json lists ${counted(all.length - MOST_ROWS, 'more warning')}.`];

const share = (fraction: number) => `${(100 * fraction).toFixed(2)}%`;

function contactsText(contacts: ContactChange[], measure: string): string {
  if (contacts.length === 0) return 'Contacts: none';
  const heading = `Contacts: ${counted(contacts.length, 'particle')} moved to keep the gaps and the shares`;
  if (contacts.length > MOST_ROWS) {
    const [furthest] = contacts.toSorted((a, b) => b.largestMove - a.largestMove);
    return `${heading}; ${furthest.name} moved most, by ${significant(furthest.largestMove, 3)}`;
  }
  const rows = contacts.map(({ name, neighbours, border, movedVertices, largestMove, measureChange }) => ({
    cells: [name, whole(movedVertices), significant(largestMove, 3), percentChange(measureChange)],
    from: [...neighbours, ...(border ? ['the box'] : [])].join(', '),
  }));
  const header = { cells: ['', 'vertices', 'largest move', measure], from: 'away from' };
  const lines = table([header, ...rows].map(({ cells }) => cells)).split('\n');
  return [heading, ...[header, ...rows].map(({ from }, at) => `${lines[at]}  ${from}`)].join('\n');
}

function mortarText({ surface, exposed }: NonNullable<BulkReport['mortar']>): string {
  const both = [surface, exposed];
  const rows = [
    ['', 'whole', 'exposed'],
    ['faces', ...both.map(({ faces }) => whole(faces))],
    ['mean circumradius', ...both.map(({ meanCircumradius }) => significant(meanCircumradius))],
    ['largest circumradius', ...both.map(({ maxCircumradius }) => significant(maxCircumradius))],
  ];
  return `Mortar surface\n${table(rows)}\n${histogramTable(both, ['whole', 'exposed'])}`;
}

function meshText(report: BulkReport, { dimension, order, box }: Summary): string {
  const size = box.high[0] - box.low[0];
  const { nodes, elements, minQuality, meanQuality, minAngle, maxAngle, worst, under10Degrees, trimmed } = report;
  const kind = `${order === 2 ? 'quadratic' : 'linear'} ${dimension === 2 ? 'triangles' : 'tetrahedra'}`;
  const rows = [
    ['quality (1 is regular)', `mean ${meanQuality.toFixed(3)}, least ${significant(minQuality, 3)}`],
    [
      dimension === 2 ? 'angles' : 'dihedral angles',
      `${degrees(minAngle)} to ${degrees(maxAngle)}, under 10° in ${counted(under10Degrees, 'element')}`,
    ],
    ['worst element', `at ${placeText(worst.place, size)} in ${worst.region}`],
  ];
  if (trimmed)
    rows.push(['trimmed', `${counted(trimmed.elements, 'element')}, and ${whole(trimmed.looseElements)} left loose`]);
  return `Mesh: ${whole(elements)} ${kind}, ${whole(nodes)} nodes\n${table(rows, 2)}`;
}

function repairsText({ particles, pores }: Summary): string {
  const all = [...particles, ...pores].flatMap(({ name, repairs }) => repairs.map((repair) => ({ ...repair, name })));
  if (all.length === 0) return 'Repairs: none';
  if (all.length <= MOST_ROWS)
    return `Repairs:\n${all.map(({ name, message }) => `  - ${name}: ${message}`).join('\n')}`;
  const rows = [...new Set(all.map(({ kind }) => kind))].map((kind) => {
    const own = all.filter((repair) => repair.kind === kind);
    return `  - ${counted(own.length, 'particle')}, such as ${own[0].name}: ${own[0].message}`;
  });
  return `Repairs (--json lists each):\n${rows.join('\n')}`;
}

function sharesText({ phases, voxels }: Summary): string {
  const rows = phases.map(({ name, share: own, inputShare }) => {
    const material = voxels?.materials.find((one) => one.name === name);
    return [name, share(own), share(inputShare), ...(material ? [share(material.share), String(material.number)] : [])];
  });
  return `Shares of the box\n${table([['', 'model', 'input', ...(voxels ? ['voxels', 'material'] : [])], ...rows])}`;
}

export function summaryText(summary: Summary, showMortar: boolean): string {
  const { dimension, box, particles, pores, mesh, voxels } = summary;
  const measure = dimension === 2 ? 'area' : 'volume';
  const facets = particles.reduce((sum, particle) => sum + particle.facets, 0);
  const point = (coordinates: number[]) => coordinates.map((value) => significant(value, 6)).join(', ');
  const sizes = `${significant(summary.measure, 6)}, input ${significant(summary.inputMeasure, 6)}`;
  const rows = [
    [measure, `${sizes} (${percentChange(summary.measureChange)})`],
    [
      summary.container === 'periodic' ? 'periodic box' : summary.container,
      `${point(box.low)}  to  ${point(box.high)}`,
    ],
    ['margin', significant(summary.margin, 3)],
    ['least gap', significant(summary.gap, 3)],
    ...(pores.length > 0 ? [['pores', whole(pores.length)]] : []),
    ...(voxels ? [['voxels', `${voxels.size.join(' × ')}, of ${point(voxels.spacing)}`]] : []),
  ];
  return [
    repairsText(summary),
    contactsText(summary.contacts, measure),
    `${counted(particles.length, 'particle')}, ${counted(facets, dimension === 2 ? 'segment' : 'face')}\n${table(rows, 2)}`,
    sharesText(summary),
    mesh && meshText(mesh, summary),
    showMortar && mesh?.mortar && mortarText(mesh.mortar),
    `Wrote ${summary.outputs.join(', ')}`,
  ]
    .filter(Boolean)
    .join('\n\n');
}
