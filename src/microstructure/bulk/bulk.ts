// From a mesher's cells to the named groups of a model.
import type { Kernel } from '../../kernel/kernel.js';
import { meanOf, pointAt } from '../../mesh/vectors.js';
import { bodiesOf, groupsOf } from '../bodies.js';
import { nearestSide } from '../container.js';
import { reportCells } from './bulk-report.js';
import { cellOf, type Cells, facetNodes, findNeighbours, regionBeyond, REMOVED } from './cells.js';
import { isInterfaceOf } from './conformity.js';
import { EDGES } from './elements.js';
import { trimMatrix } from './trim.js';
import type { BulkMesh, BulkOptions, BulkReport, Microstructure } from '../types.js';

/** Numbers the nodes as elements first use them, and makes the nodes on edges. */
class Numbering {
  readonly positions: number[] = [];
  private readonly numbers: Int32Array;
  /** For each node, its higher neighbours, each followed by the node between the two. */
  private readonly middles: number[][] = [];

  constructor(
    private readonly source: Float64Array,
    private readonly order: number,
  ) {
    this.numbers = new Int32Array(source.length / 3).fill(-1);
  }

  /** Adds the nodes of the element with these corners to `list`. */
  append(list: number[], corners: ArrayLike<number>): void {
    for (let k = 0; k < corners.length; k++) list.push(this.corner(corners[k]));
    if (this.order === 1) return;
    for (const [i, j] of EDGES[corners.length - 1]) list.push(this.middle(corners[i], corners[j]));
  }

  private corner(node: number): number {
    if (this.numbers[node] < 0) this.numbers[node] = this.positions.push(...pointAt(this.source, node)) / 3 - 1;
    return this.numbers[node];
  }

  private middle(a: number, b: number): number {
    const known = (this.middles[Math.min(a, b)] ??= []);
    for (let at = 0; at < known.length; at += 2) if (known[at] === Math.max(a, b)) return known[at + 1];
    const number = this.positions.push(...meanOf([pointAt(this.source, a), pointAt(this.source, b)])) / 3 - 1;
    known.push(Math.max(a, b), number);
    return number;
  }
}

function trimWarnings({ margin }: Microstructure, depth: number, trimmed: BulkReport['trimmed']): string[] {
  const shallow = `The trim depth counts from the box, and ends within its margin of ${Number(margin.toPrecision(3))}.`;
  return [
    ...(depth < margin ? [`${shallow} Give a greater depth to lay the particles bare.`] : []),
    ...(trimmed?.particles ?? []).map((name) => `Trimming left ${name} loose, so it is not in the mesh.`),
  ];
}

/** Trims conforming `cells` as asked, in place, and gathers what is left into regions, interfaces and sides. */
export function buildBulkMesh(
  kernel: Kernel,
  model: Microstructure,
  cells: Cells,
  { order = 1, trimDepth }: BulkOptions,
): BulkMesh {
  const { dimension, particles, pores, emptyPores } = model;
  const [bodies, groups, neighbours] = [bodiesOf(model), groupsOf(model), findNeighbours(cells)];
  const trimmed = trimDepth ? trimMatrix(model, cells, neighbours, trimDepth) : undefined;
  const isEmpty = (own: number) => emptyPores && own > particles.length && own <= particles.length + pores.length;
  const [regions, interfaces, sides] = [groups.regions, groups.interfaces, groups.sides].map((list) =>
    list.map((): number[] => []),
  );
  const numbering = new Numbering(cells.positions, order);
  cells.regions.forEach((own, cell) => {
    if (own === REMOVED || isEmpty(own)) return;
    numbering.append(
      regions[bodies[own - 1]?.region ?? 0],
      cells.nodes.subarray((dimension + 1) * cell, (dimension + 1) * (cell + 1)),
    );
  });
  for (let facet = 0; facet < neighbours.length; facet++) {
    const own = cells.regions[cellOf(cells, facet)];
    const beyond = regionBeyond(cells, neighbours, facet);
    if (own === REMOVED || own === beyond) continue;
    const corners = facetNodes(cells, facet);
    if (beyond !== REMOVED) {
      if (isInterfaceOf(bodies, own, beyond)) numbering.append(interfaces[bodies[own - 1].region - 1], corners);
    } else if (!isEmpty(own)) {
      const centre = meanOf(corners.map((node) => pointAt(cells.positions, node)));
      numbering.append(sides[nearestSide(model, centre).side], corners);
    }
  }

  const report = reportCells(kernel, model, cells, neighbours, isEmpty);
  if (trimDepth) report.warnings.push(...trimWarnings(model, trimDepth, trimmed));
  const filled = <Group>(list: Group[], nodes: number[][]) =>
    list.map((group, at) => ({ ...group, nodes: Uint32Array.from(nodes[at]) }));
  return {
    dimension,
    order,
    periodic: model.container === 'periodic',
    positions: Float64Array.from(numbering.positions),
    regions: filled(groups.regions, regions),
    interfaces: filled(groups.interfaces, interfaces),
    sides: filled(groups.sides, sides),
    report: { nodes: numbering.positions.length / 3, ...report, ...(trimmed && { trimmed }) },
  };
}
