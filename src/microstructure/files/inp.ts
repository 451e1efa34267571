// The mesh part of an Abaqus or CalculiX deck, to be taken in by *INCLUDE.
import type { FileBytes } from '../../core/geometry.js';
import { TextWriter } from '../../formats/basics/text.js';
import { boundsOf, pointAt } from '../../mesh/vectors.js';
import { isSolidPhase } from '../bodies.js';
import { nodesPerElement } from '../bulk/elements.js';
import { imageKey } from '../container.js';
import { ANCHOR, REFERENCES, UNIONS } from '../names.js';
import type { BulkMesh, ElementGroup } from '../types.js';

/** CalculiX reads only this many characters of a number, and Abaqus this many entries of a line. */
const FIELD_WIDTH = 20;
const ENTRIES_PER_LINE = 16;
/** Of an equation. */
const TERMS_PER_LINE = 4;

function field(value: number): string {
  let text = String(value);
  for (let digits = 16; text.length > FIELD_WIDTH; digits--) text = value.toExponential(digits - 1);
  return text;
}

/**
 * For cohesive elements: each particle gets nodes of its own on its interface.
 * @returns The mesh with those nodes, and the nodes of the elements between the two sets.
 */
function withTwins(mesh: BulkMesh): BulkMesh & { cohesive: number[] } {
  const { dimension } = mesh;
  const positions = [...mesh.positions];
  const cohesive: number[] = [];
  const twins = new Map<number, number>();
  const regions = mesh.regions.map((region, at) => {
    if (!isSolidPhase(region)) return region;
    const facets = mesh.interfaces[at - 1].nodes;
    const own = new Map(
      [...new Set(facets)].map((node) => [node, positions.push(...pointAt(mesh.positions, node)) / 3 - 1]),
    );
    for (let first = 0; first < facets.length; first += dimension) {
      const outer = [...facets.subarray(first, first + dimension)];
      const inner = outer.map((node) => own.get(node) as number);
      // Abaqus takes the bottom face first, and the top one lies where its normal points, or to its left.
      cohesive.push(...(dimension === 3 ? [...inner, ...outer] : [...outer, ...inner.reverse()]));
    }
    for (const [node, twin] of own) twins.set(node, twin);
    return { ...region, nodes: region.nodes.map((node) => own.get(node) ?? node) };
  });
  const both = (group: ElementGroup) => ({
    ...group,
    nodes: Uint32Array.from([...group.nodes, ...[...group.nodes].flatMap((node) => twins.get(node) ?? [])]),
  });
  const [interfaces, sides] = [mesh.interfaces.map(both), mesh.sides.map(both)];
  return { ...mesh, positions: Float64Array.from(positions), regions, interfaces, sides, cohesive };
}

/**
 * Ties each node on a high side to its image on the low ones: they differ by the displacement of the reference node of
 * each axis between them. Nodes from `firstTwin` on are the particles' own at cohesive elements.
 */
function writeEquations(text: TextWriter, { positions, sides }: BulkMesh, firstTwin: number): void {
  const box = boundsOf(positions);
  const firstReference = positions.length / 3 + 1;
  REFERENCES.forEach((name, axis) => {
    text.line(
      `*NODE, NSET=${name}\n${firstReference + axis}, ${box.low.with(axis, box.high[axis]).map(field).join(', ')}`,
    );
  });
  const nodes = Uint32Array.from(new Set(sides.flatMap((side) => [...side.nodes]))).sort();
  const axesOf = (node: number) => [0, 1, 2].filter((axis) => positions[3 * node + axis] === box.high[axis]);
  const keyOf = (node: number) => `${imageKey(box, positions, node)} ${node < firstTwin}`;
  const images = new Map([...nodes].filter((node) => axesOf(node).length === 0).map((node) => [keyOf(node), node + 1]));
  text.line(`*NSET, NSET=${ANCHOR}\n${images.get(`${box.low.join()} true`)}\n*EQUATION`);
  for (const node of nodes.filter((one) => axesOf(one).length > 0)) {
    const others = [images.get(keyOf(node)), ...axesOf(node).map((axis) => firstReference + axis)];
    for (const freedom of [1, 2, 3]) {
      const terms = [`${node + 1}, ${freedom}, 1.`, ...others.map((other) => `${other}, ${freedom}, -1.`)];
      text.line(String(terms.length));
      for (let at = 0; at < terms.length; at += TERMS_PER_LINE)
        text.line(terms.slice(at, at + TERMS_PER_LINE).join(', '));
    }
  }
}

export function writeInp(given: BulkMesh, plane: 'strain' | 'stress', isCohesive: boolean): FileBytes {
  const mesh = isCohesive ? withTwins(given) : { ...given, cohesive: [] };
  const { dimension, order, positions } = mesh;
  const width = nodesPerElement(dimension, order);
  const text = new TextWriter();
  text.line(`** Particles in a matrix, from harmonic-remesh.\n*NODE, NSET=${UNIONS.nodes}`);
  for (let at = 0; at < positions.length; at += 3) {
    text.line(`${at / 3 + 1}, ${Array.from(positions.subarray(at, at + dimension), field).join(', ')}`);
  }

  let number = 0;
  const writeElements = (type: string, name: string, nodes: ArrayLike<number>, count: number) => {
    if (nodes.length > 0) text.line(`*ELEMENT, TYPE=${type}, ELSET=${name}`);
    for (let at = 0; at < nodes.length; at += count) {
      let line = String(++number);
      for (let k = 0; k < count; k++) line += `, ${nodes[at + k] + 1}`;
      text.line(line);
    }
  };
  const unions = new Map<string, [number, number][]>();
  for (const region of mesh.regions.filter(({ nodes }) => nodes.length > 0)) {
    const first = number + 1;
    writeElements(
      `${dimension === 3 ? 'C3D' : plane === 'strain' ? 'CPE' : 'CPS'}${width}`,
      region.name,
      region.nodes,
      width,
    );
    for (const name of [
      ...(isSolidPhase(region) ? [UNIONS.particles] : []),
      UNIONS.elements,
      region.phase?.name ?? [],
    ].flat()) {
      const ranges = unions.get(name) ?? [];
      ranges.push([ranges.at(-1)?.[1] === first - 1 ? (ranges.pop() as number[])[0] : first, number]);
      unions.set(name, ranges);
    }
  }
  writeElements(dimension === 3 ? 'COH3D6' : 'COH2D4', UNIONS.cohesive, mesh.cohesive, 2 * dimension);
  for (const [name, ranges] of unions) {
    text.line(`*ELSET, ELSET=${name}, GENERATE`);
    for (const [first, last] of ranges) text.line(`${first}, ${last}, 1`);
  }

  const boundary = { name: UNIONS.boundary, nodes: mesh.sides.flatMap(({ nodes }) => [...nodes]) };
  for (const { name, nodes } of [...mesh.interfaces, ...mesh.sides, boundary]) {
    const numbers = Uint32Array.from(new Set(nodes), (node) => node + 1).sort();
    if (numbers.length > 0) text.line(`*NSET, NSET=${name}`);
    text.rows(numbers, ENTRIES_PER_LINE, '', ', ');
  }
  if (mesh.periodic) writeEquations(text, mesh, given.positions.length / 3);
  return text.finish();
}
