import { RemeshError } from '../../core/errors.js';
import type { Mesh } from '../../core/geometry.js';
import { weighed } from '../../core/repairs.js';
import { option } from '../../core/terms.js';
import { MeshProbe } from '../../kernel/geometry.js';
import type { Job } from '../../kernel/job.js';
import type { Kernel } from '../../kernel/kernel.js';
import type { TidyMesh } from '../../kernel/repair.js';
import { Field } from '../../kernel/volumetric.js';
import { draftOf } from '../../mesh/input.js';
import { cornersOf, sumOf } from '../../mesh/pieces.js';
import { areaVector, meanOf, norm } from '../../mesh/vectors.js';
import { percent } from '../../mesh/wording.js';
import { mapMesh } from './affine.js';
import { totalOf, vertexAreas } from '../../mesh/areas.js';
import type { HandleChoice, PreparedSurface } from '../prepared.js';
import { mendSolid, volumeOf } from './solid.js';
import { Frame } from './frame.js';

/** The surface's area in cells. It gives about 70,000 faces, and a ball 80 cells across. */
const SURFACE_CELLS = 20_000;
const MOST_ASPECT = 3;
/** Room round an open mesh, over its length, so that the grid's sides hardly bend the span of an opening. */
const OPEN_PADDING = 0.1;
/** A grid twice as fine is tried if more of the input's area than this lies in parts thinner than a cell. */
const MOST_MISSED = 0.02;
/** Or if the solid's mean thickness is under this many cells. */
const LEAST_THICKNESS = 3;
/** A part of the input is missed if it lies this many cells outside the new surface. */
const MISSED_CELLS = 1.5;
const PROBES = 2000;
const RULES = { radius: 1.5, reach: 4, leastPiece: 8, unresolvedSection: 9 };

const noSolid = () =>
  new RemeshError(
    'unsupported-input',
    'The surface encloses no volume, or only a film too thin to rebuild.',
    `If it is a patch, mesh it with ${option('surface', 'open')}.`,
  );

/**
 * The surface of the solid that a triangle soup bounds. The soup may have openings of any size, non-manifold parts,
 * mixed winding, crossings and small handles. Wherever the input bounds the solid, the vertices on the grid's edges
 * lie on it.
 * @throws RemeshError `unsupported-input` if it encloses nothing, for several bodies, and for a refused handle.
 */
export async function wrapMesh(
  mesh: Mesh,
  handles: HandleChoice,
  job: Job,
  ownGenus?: number,
): Promise<PreparedSurface> {
  const { kernel } = job;
  const tidy = kernel.scoped(() => draftOf(kernel, mesh).tidy(true));
  const frame = new Frame(kernel, tidy.mesh.positions, vertexAreas(tidy.mesh), MOST_ASPECT);
  if (tidy.mesh.triangles.length === 0 || frame.isFlat) throw noSolid();
  const trialCells = 64;
  const trialArea = totalOf(vertexAreas(mapMesh(frame.lattice(trialCells, 0).toGrid, tidy.mesh)));
  const cells = trialCells * Math.sqrt(SURFACE_CELLS / trialArea);
  const isOpen = tidy.boundaryEdges > 0;

  const attempt = (fineness: number) =>
    kernel.scopedAsync(async (): Promise<PreparedSurface | undefined> => {
      await job.progress(0);
      const lattice = frame.lattice(fineness * cells, isOpen ? OPEN_PADDING : 0);
      const input = mapMesh(lattice.toGrid, tidy.mesh);
      const field = Field.create(kernel, lattice.size);
      field.sampleMesh(input, isOpen ? patchesOf(tidy) : undefined);
      const raw = field.surface().mesh;
      if (raw.triangles.length === 0) return undefined;
      const thickness = (2 * volumeOf(kernel, raw)) / totalOf(vertexAreas(raw));
      if (fineness === 1 && (thickness < LEAST_THICKNESS || missedShare(kernel, input, raw) > MOST_MISSED)) {
        return undefined;
      }

      const { repairs, genus, addedNodes } = await mendSolid(job, field, { ...RULES, handles, genus: ownGenus });
      const { mesh: onGrid, onInput } = field.surface();
      const missed = missedShare(kernel, input, onGrid);
      if (missed > 0.5) throw noSolid();
      const wrapped = mapMesh(lattice.fromGrid, onGrid);
      const volume = volumeOf(kernel, wrapped);
      const changes = [
        `${percent(1 - onInput)} of the new surface is not on the input`,
        missed > 0 && `${percent(missed)} of the input's area was left outside, in fins and thin parts`,
        !isOpen && `the volume changed by ${percent(Math.abs(volume / sumOf(tidy.pieces, (p) => p.volume) - 1))}`,
      ].filter(Boolean);
      const cell = percent(Math.max(...lattice.cell) / frame.length);
      const message = `Rebuilt the surface from its solid, in cells of ${cell} of its length: ${changes.join('; ')}.`;
      const rebuilt = weighed(
        'wrapped',
        1,
        Math.max(missed, addedNodes > 0 && handles === 'fill' ? 0 : 1 - onInput),
        message,
      );
      return { mesh: wrapped, rims: 0, genus, volume, repairs: [...rebuilt, ...repairs] };
    });

  const solid = (await attempt(1)) ?? (await attempt(2));
  if (!solid) throw noSolid();
  return solid;
}

function patchesOf({ mesh, pieces }: TidyMesh): Int32Array {
  const patches = new Int32Array(mesh.triangles.length / 3);
  pieces.forEach(({ firstFace, faces }, patch) => patches.fill(patch, firstFace, firstFace + faces));
  return patches;
}

/** The share of the input's area that lies well outside `surface`. Both are in the grid's coordinates. */
function missedShare(kernel: Kernel, input: Mesh, surface: Mesh): number {
  const faces = input.triangles.length / 3;
  const count = Math.min(faces, PROBES);
  const probed = Array.from({ length: count }, (_, probe) => cornersOf(input, Math.floor((probe * faces) / count)));
  const centres = probed.flatMap(meanOf);
  const areas = Float64Array.from(probed, (corners) => norm(areaVector(...corners)));
  return MeshProbe.with(kernel, surface, (probe) => {
    const { distances } = probe.closestPoints(centres);
    const windings = probe.windingNumbers(centres);
    return totalOf(areas, (at) => distances[at] > MISSED_CELLS && windings[at] === 0) / totalOf(areas);
  });
}
