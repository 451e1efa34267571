// The bodies of a mesh, as particles.
import type { Mesh } from '../core/geometry.js';
import type { SplitOptions } from '../core/options.js';
import type { Particle, SkippedParticle, Source } from '../core/source.js';
import { pass } from '../core/terms.js';
import type { Kernel } from '../kernel/kernel.js';
import { extractPieces } from '../mesh/pieces.js';
import { percent } from '../mesh/wording.js';
import { readerOf } from './as-read.js';
import { findBodies, type Bodies } from './bodies.js';
import { keptCavities, poreName, SPECK_SIZE } from './body.js';
import { rememberBody } from './known-bodies.js';
import { shortened } from './log.js';

interface Part extends Pick<Particle, 'input' | 'repairs' | 'asRead'> {
  pores: Mesh[];
}

/**
 * Each body as a mesh that is one body on its own too, as a worker will see it: which sheets belong together depends a
 * little on the size of all that is with them. The repairs go with the first.
 */
async function extractBodies(kernel: Kernel, whole: Mesh, found: Bodies): Promise<Part[]> {
  const { mesh, bodies, pores, repairs } = found;
  const asReadOf = readerOf(kernel, whole, found);
  const parts: Part[] = [];
  for (const body of bodies) {
    const input = extractPieces(mesh, body.pieces);
    const mayPart = body.pieces.length > 1 && input.triangles.length < mesh.triangles.length;
    const alone = mayPart ? await findBodies(kernel, input) : undefined;
    const first = parts.length;
    if (alone && alone.bodies.length > 1) {
      parts.push(...(await extractBodies(kernel, input, alone)));
    } else {
      rememberBody(kernel, input, body);
      const asRead = asReadOf(body);
      parts.push({ input, repairs: [], pores: [], ...(asRead && { asRead }) });
    }
    parts[first].pores = (pores.get(body) ?? []).map((pore) => extractPieces(mesh, pore.pieces));
  }
  parts[0].repairs.unshift(...repairs);
  return parts;
}

/** @throws RemeshError as `findBodies` does. */
export async function particlesOfMesh(
  kernel: Kernel,
  { mesh, open }: Source & { kind: 'mesh' },
  { bodies, cavities }: SplitOptions,
): Promise<{ particles: Particle[]; skipped: SkippedParticle[] }> {
  const found = await findBodies(kernel, mesh, { bodies, cavities, open });
  const parts = await extractBodies(kernel, mesh, found);
  const particles = parts.flatMap(({ pores, repairs, ...part }, index): Particle[] => {
    const name = parts.length > 1 || pores.length > 0 ? `body-${index + 1}` : '';
    return [
      { name, ...part, repairs: [...repairs, ...keptCavities(pores.length)], cut: false, ...(open && { open }) },
      ...pores.map((input, k) => ({
        name: poreName(name, k),
        input,
        repairs: [],
        cut: false,
        within: name,
        pore: true,
      })),
    ];
  });
  const skipped = found.dropped
    .toSorted((a, b) => b.size - a.size)
    .map(({ body, size }, index) => ({
      name: `speck-${index + 1}`,
      reason: `It has ${percent(size)} of the largest body's volume${size < SPECK_SIZE ? `, under ${percent(SPECK_SIZE)}` : ''}. ${pass('bodies', 'all')} to keep it.`,
      size: body.pieces[0].faces,
    }));
  return { particles, skipped: shortened(skipped, 'face') };
}
