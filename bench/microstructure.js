// From a label volume to a checked mesh, with ten times the grains at the same density and size.
//   node bench/microstructure.js [GRAINS]
import { buildMicrostructure, createPool, meshMicrostructure } from '../dist/node.js';
import { seededRandom } from '../test/support/meshes.js';
import { isMain, printTable } from './support.js';

/** In voxels. Each grain gets about 500 faces. */
const [PITCH, EDGE] = [16, 2];
const MOST_RATIO = 12;

/** Balls on a shaken lattice, of which many touch and the outer ones are cut. */
function volumeOf(grains) {
  const random = seededRandom(13);
  const across = Math.round(Math.cbrt(grains));
  const counts = [across, across, Math.round(grains / across ** 2)];
  const size = counts.map((count) => Math.round((count - 0.3) * PITCH));
  const voxels = new Uint16Array(size[0] * size[1] * size[2]);
  for (let grain = 0; grain < counts[0] * counts[1] * counts[2]; grain++) {
    const place = [grain % across, Math.floor(grain / across) % across, Math.floor(grain / across ** 2)];
    const centre = place.map((index) => (index + 0.3 + 0.1 * random()) * PITCH);
    const radius = (0.42 + 0.1 * random()) * PITCH;
    const [xs, ys, zs] = centre.map((middle, axis) =>
      Array.from({ length: size[axis] }, (_, at) => at).filter((at) => Math.abs(at - middle) < radius),
    );
    for (const [x, y, z] of zs.flatMap((z) => ys.flatMap((y) => xs.map((x) => [x, y, z])))) {
      if (Math.hypot(x - centre[0], y - centre[1], z - centre[2]) < radius)
        voxels[x + size[0] * (y + size[1] * z)] = grain + 1;
    }
  }
  return { kind: 'volume', volume: { size, voxels } };
}

async function run(grains, pool) {
  const source = volumeOf(grains);
  const seconds = { particles: 0, gmsh: 0, rest: 0 };
  let [current, since] = ['rest', performance.now()];
  const enter = (step) => {
    seconds[current] += (performance.now() - since) / 1000;
    [current, since] = [step, performance.now()];
  };
  const onProgress = ({ phase }) => enter({ particles: 'particles', bulk: 'gmsh' }[phase] ?? 'rest');
  const model = await buildMicrostructure(source, { edgeLength: EDGE, pool, onProgress });
  const { report } = await meshMicrostructure(model, { onProgress });
  enter('rest');
  return {
    grains: model.particles.length,
    ...report,
    ...seconds,
    total: seconds.particles + seconds.gmsh + seconds.rest,
  };
}

export async function benchMicrostructure(grains) {
  const pool = createPool();
  await run(27, pool);
  const runs = [await run(grains, pool), await run(10 * grains, pool)];
  await pool.close();
  printTable(`A label volume to a mesh, on ${pool.size} workers`, [
    ['grains', 'elements', 'least angle', 'remeshing', 'Gmsh', 'all else', 'total'],
    ...runs.map(({ grains, elements, minAngle, particles, gmsh, rest, total }) => [
      grains,
      elements,
      `${minAngle.toFixed(1)}°`,
      ...[particles, gmsh, rest, total].map((seconds) => `${seconds.toFixed(1)} s`),
    ]),
  ]);
  const [few, many] = runs;
  console.log(
    `\nTen times the grains take ${(many.total / few.total).toFixed(1)} times the time (at most ${MOST_RATIO} wanted).`,
  );
  const ofGmsh = (seconds) => (seconds / many.gmsh).toFixed(2);
  console.log(
    `Our part is ${ofGmsh(many.total - many.gmsh)} of Gmsh's (at most 1 wanted), and ${ofGmsh(many.rest)} without the remeshing.`,
  );
}

if (isMain(import.meta.url)) await benchMicrostructure(Number(process.argv[2] ?? 100));
