import type { Repair } from '../core/report.js';
import type { SkippedParticle } from '../core/source.js';
import type { TidyCounts } from '../kernel/repair.js';
import { sumOf } from '../mesh/pieces.js';
import { counted } from '../mesh/wording.js';

/** Noise can make millions of specks. Past this many, one entry stands for the rest. */
const MOST_LISTED = 10_000;

/** A list of skipped particles of bounded length. `size` counts the `cell`s of each. */
export function shortened(skipped: (SkippedParticle & { size: number })[], cell: string): SkippedParticle[] {
  const inCells = (cells: number) => cell !== 'face' && { cells };
  const listed = skipped.slice(0, MOST_LISTED).map(({ name, reason, size }) => ({ name, reason, ...inCells(size) }));
  const rest = skipped.slice(MOST_LISTED);
  if (rest.length === 0) return listed;
  const total = sumOf(rest, ({ size }) => size);
  return [
    ...listed,
    {
      name: 'specks',
      reason: `${counted(rest.length, 'further speck')}, with ${counted(total, cell)} in all.`,
      ...inCells(total),
    },
  ];
}

/** The report of a repair, or nothing if its count is 0. */
export const noted = (kind: string, count: number, message: string): Repair[] =>
  count > 0 ? [{ kind, count, message }] : [];

export const vertices = (count: number, adjective = ''): string =>
  counted(count, `${adjective} vertex`.trim(), `${adjective} vertices`.trim());

export function describeTidying(counts: TidyCounts): Repair[] {
  const messages: Record<keyof TidyCounts, [kind: string, describe: (count: number) => string]> = {
    weldedVertices: ['welded-vertices', (n) => `Welded ${vertices(n, 'coincident')}; none moved.`],
    unusedVertices: ['unused-vertices', (n) => `Dropped ${vertices(n, 'unused')}.`],
    collapsedFaces: ['collapsed-faces', (n) => `Dropped ${counted(n, 'collapsed face')} without area.`],
    duplicateFaces: ['duplicate-faces', (n) => `Dropped ${counted(n, 'duplicate face')}.`],
    touchingVertices: ['touching-bodies', (n) => `Parted touching bodies at ${vertices(n)}; none moved.`],
    nonManifoldEdges: ['non-manifold-edges', (n) => `Parted the sheets at ${counted(n, 'non-manifold edge')}.`],
    splitVertices: ['non-manifold-vertices', (n) => `Split ${vertices(n, 'non-manifold')}; none moved.`],
    tangledFaces: ['tangled-faces', (n) => `Cut out ${counted(n, 'face')} where the surface was tangled or one-sided.`],
    spikes: ['spikes', (n) => `Pulled ${vertices(n, 'stray')} back from spikes into the surface.`],
  };
  return Object.entries(messages).flatMap(([name, [kind, describe]]) => {
    const count = counts[name as keyof TidyCounts];
    return noted(kind, count, describe(count));
  });
}
