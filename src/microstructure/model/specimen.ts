// A specimen's many particles are copies of a few shapes. Those of about one size share one new mesh.
import type { Mesh, Vector3 } from '../../core/geometry.js';
import { refuse } from '../../core/option-rules.js';
import { LEAST_FACES } from '../../core/options.js';
import { placedMesh, sidesOf, type Specimen } from '../../core/specimen.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { boundsOf, type Box } from '../../mesh/vectors.js';
import { faceCount } from '../../remesh/face-count.js';
import { boxesMeet } from '../box.js';
import { measureInBox } from '../cutting/measure.js';
import { extentOf, measureOf } from '../skin.js';
import type { ModelOptions } from './options.js';
import { isSized, medianByVolume } from './part-sizes.js';
import { PhaseFinder } from './phases.js';
import type { Copy, FileParticles, Part, Inventory } from './inventory.js';

/** By default, of the particle that the median volume belongs to. A specimen has thousands. */
const TYPICAL_FACES = 320;
/** Face counts are rounded to powers of this, which changes an edge by 2% at most. */
const STEP = 1.08;

function boxOf({ container }: Specimen): Box {
  const [x, y, z] = sidesOf(container);
  return container.kind === 'box'
    ? { low: [0, 0, 0], high: [x, y, z] }
    : { low: [-x / 2, -y / 2, 0], high: [x / 2, y / 2, z] };
}

/** The shifts by whole periods that may take a particle into a part of a periodic box. */
function imagesOf({ container }: Specimen): Vector3[] {
  if (container.kind !== 'box' || !container.periodic) return [[0, 0, 0]];
  const [xs, ys, zs] = container.size.map((period) => [0, -period, period]);
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x): Vector3 => [x, y, z])));
}

/** @throws RemeshError `invalid-option` if the options do not fit a specimen. */
export function inventoryOfSpecimen(
  { file, names }: FileParticles,
  specimen: Specimen,
  options: ModelOptions,
  given?: Box,
): Inventory {
  const { container, shapes, particles } = specimen;
  const whole = boxOf(specimen);
  if (given && [0, 1, 2].some((axis) => given.low[axis] < whole.low[axis] || given.high[axis] > whole.high[axis])) {
    refuse('The box reaches beyond the specimen.', `Keep it within ${[...whole.low, ...whole.high].join(',')}.`);
  }
  const sizes = shapes.map(({ mesh }) => ({ area: extentOf(mesh), volume: measureOf(mesh) }));
  const scaled = particles.map(({ shape, scale }) => ({
    area: sizes[shape].area * scale * scale,
    volume: sizes[shape].volume * scale ** 3,
  }));
  const edgeLength = isSized(options) ? options.edgeLength : edgeLengthOf(medianByVolume(scaled).area, TYPICAL_FACES);

  const finder = new PhaseFinder(options.phases);
  const parts = new Map<string, Part & { copies: Copy[] }>();
  particles.forEach((particle, at) => {
    const { name: shapeName, mesh } = shapes[particle.shape];
    const count = edgeLength && faceCount({ edgeLength }, scaled[at].area, false, []);
    const faces =
      count && Math.max(LEAST_FACES, 2 * Math.round(STEP ** Math.round(Math.log(count) / Math.log(STEP)) / 2));
    const key = `${particle.shape} ${faces}`;
    const own = { surface: 'closed' as const, ...(faces && { faces, edgeLength: undefined }) };
    const part: Part & { copies: Copy[] } = parts.get(key) ?? {
      name: names[at],
      title: `${file} (${names[at]})`,
      input: mesh,
      repairs: [],
      cut: false,
      options: own,
      copies: [],
    };
    const phase = finder.phaseOf({ file, name: names[at], shape: shapeName });
    let images = 0;
    for (const shift of given ? imagesOf(specimen) : [[0, 0, 0]]) {
      const pose = {
        ...particle,
        shape: 0,
        position: particle.position.map((value, axis) => value + shift[axis]) as Vector3,
      };
      const place = (shape: Mesh) =>
        placedMesh({ ...specimen, shapes: [{ name: shapeName, mesh: shape }], particles: [pose] }, 0);
      const skin = given && place(mesh);
      const inputMeasure = skin
        ? Number(boxesMeet(boundsOf(skin.positions), given, 0)) && measureInBox(skin, given, 3)
        : scaled[at].volume;
      if (inputMeasure > 0)
        part.copies.push({ name: images++ ? `${names[at]}-image-${images}` : names[at], phase, inputMeasure, place });
    }
    if (part.copies.length > 0) parts.set(key, part);
  });
  finder.checkAllUsed();
  const fills = !given && !options.margin;
  return {
    dimension: 3,
    parts: [...parts.values()],
    leftOut: [],
    box: fills ? whole : given,
    container:
      fills && container.kind === 'cylinder'
        ? 'cylinder'
        : fills && container.kind === 'box' && container.periodic
          ? 'periodic'
          : 'box',
    census: { measures: new Map(), isPartial: false },
    warnings: [],
  };
}
