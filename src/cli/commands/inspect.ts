import type { Command } from 'commander';
import { RemeshError } from '../../core/errors.js';
import { formatNames } from '../../formats/catalogue.js';
import { inspect, type Defects, type Inspection } from '../../mesh/inspect.js';
import { isLargeVolume, loadSource } from '../../node/load.js';
import { addExamples, addFlags, REPORT_FLAGS } from '../flags.js';
import { histogramTable, qualityRows } from '../quality-text.js';
import { printResult, type ReportFlags } from '../terminal.js';
import { significant, table, whole } from '../../summary/text.js';

const DEFECTS: Record<keyof Defects, string> = {
  unusedVertices: 'unused vertices',
  collapsedFaces: 'collapsed faces',
  degenerateFaces: 'faces without area',
  nonManifoldEdges: 'non-manifold edges',
  nonManifoldVertices: 'non-manifold vertices',
  misorientedEdges: 'misoriented edges',
  folds: 'folds',
  selfIntersections: 'crossing pairs of faces',
};

const CONTENTS = {
  cloud: 'a point cloud',
  volume: 'a volume',
  image: 'an image',
  outlines: 'outlines',
  shape: 'a shape',
  specimen: 'a specimen',
};

function inspectionText(
  path: string,
  { topology, defects, quality, bounds, problems, coincidentVertices }: Inspection,
) {
  const found = Object.entries(DEFECTS).filter(([name]) => defects[name as keyof Defects] > 0);
  const sound =
    topology.boundaryLoops === 0
      ? `a valid closed surface of genus ${topology.genus}`
      : `a valid open patch${topology.genus ? ` of genus ${topology.genus}` : ''}`;
  const point = (coordinates: number[]) => coordinates.map((value) => significant(value, 6)).join(', ');
  return [
    problems.length === 0 ? `${path} is ${sound}.` : `${path} is not one valid particle:`,
    ...problems.map((problem) => `  - ${problem}`),
    `\nTopology${coincidentVertices > 0 ? `, with ${whole(coincidentVertices)} coincident vertices welded` : ''}`,
    table([
      ['components', whole(topology.components)],
      ['genus', topology.genus === null ? 'undefined' : whole(topology.genus)],
      ['boundary loops', whole(topology.boundaryLoops)],
      ['boundary edges', whole(topology.boundaryEdges)],
      ['edges', whole(topology.edges)],
    ]),
    '\nDefects',
    table(found.map(([name, label]) => [label, whole(defects[name as keyof Defects])])) || '  none',
    '\nQuality',
    table(qualityRows([quality])),
    histogramTable([quality]),
    `\nBounds\n  ${point(bounds.low)}  to  ${point(bounds.high)}`,
  ].join('\n');
}

async function run(path: string, flags: ReportFlags): Promise<void> {
  const source = (await isLargeVolume(path)) ? ({ kind: 'volume' } as const) : (await loadSource(path)).source;
  if (source.kind !== 'mesh') {
    const remedy = 'Use analyze for its measures, or remesh it and inspect the result.';
    throw new RemeshError('unsupported-input', `It holds ${CONTENTS[source.kind]}, not a mesh.`, remedy, path);
  }
  const inspection = await inspect(source.mesh, { name: path });
  const warnings = flags.quiet ? inspection.problems : [];
  printResult(flags, { input: path, ...inspection }, () => inspectionText(path, inspection), warnings);
}

export function define(command: Command): void {
  command
    .summary("list a mesh's topology, defects and quality")
    .description("Lists a mesh's topology, defects and element quality. Nothing is repaired or written.")
    .argument('<mesh>', `one of ${formatNames('meshes')}`)
    .action(run);
  addFlags(command, REPORT_FLAGS);
  addExamples(command, [
    ['What is wrong with a scan', 'scan.stl'],
    ['The same, for a script', 'scan.stl --json'],
  ]);
}
