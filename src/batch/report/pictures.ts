import { RemeshError } from '../../core/errors.js';
import type { Mesh, Outline } from '../../core/geometry.js';
import { isShape, type Shape } from '../../core/shape.js';
import { ballMeshes } from '../../formats/clumps/ball-mesh.js';
import { SPHERE_COLUMNS } from '../../formats/clumps/write.js';
import { joinMeshes } from '../../formats/meshes/write.js';
import { writeOutlines } from '../../formats/tables/outlines-write.js';
import { readBytes, statusOf } from '../../node/files.js';
import { loadSource } from '../../node/load.js';
import { meshPortrait } from '../../plot/portrait.js';
import { remesh } from '../../remesh/remesh.js';

export type Subject = Mesh | { outline: Outline } | { svg: Uint8Array } | Shape;

/** Twice the width at which a report shows it, for smooth edges. */
const PIXELS = 480;

function dataUrl(type: string, bytes: Uint8Array): string {
  return `data:${type};base64,${Buffer.from(bytes).toString('base64')}`;
}

function unlessRefused(thrown: unknown): undefined {
  if (!(thrown instanceof RemeshError)) throw thrown;
}

/** The balls of a table that the clump command wrote. */
function ballsIn(path: string): Mesh | undefined {
  const [header, ...rows] = new TextDecoder().decode(readBytes(path)).trim().split('\n');
  if (header !== SPHERE_COLUMNS.join()) return undefined;
  return joinMeshes(ballMeshes(rows.flatMap((row) => row.split(',').map(Number))));
}

/** What a result's file holds, or nothing if its format is not one that can be read back. */
export async function subjectIn(path: string): Promise<Subject | undefined> {
  if (path.endsWith('.svg')) return { svg: readBytes(path) };
  const balls = path.endsWith('.csv') && statusOf(path) && ballsIn(path);
  if (balls) return balls;
  const source = (await loadSource(path).catch(unlessRefused))?.source;
  if (source?.kind === 'mesh') return source.mesh;
  if (source?.kind === 'outlines') return source.outlines[0];
  return source?.kind === 'shape' ? source.shape : undefined;
}

/** A picture as a data URL, or nothing for a shape that gives no mesh. */
export async function pictureOf(subject: Subject | undefined): Promise<string | undefined> {
  const drawn = subject && isShape(subject) ? await remesh(subject).catch(unlessRefused) : subject;
  if (!drawn) return undefined;
  if ('triangles' in drawn) return dataUrl('image/png', meshPortrait(drawn, PIXELS));
  return dataUrl(
    'image/svg+xml',
    'svg' in drawn ? drawn.svg : writeOutlines([{ name: '', outline: drawn.outline }], 'svg'),
  );
}
