// Which of a solid's handles are small, and how each is removed.
import { RemeshError } from '../../core/errors.js';
import { weighed } from '../../core/repairs.js';
import type { Repair } from '../../core/report.js';
import { pass } from '../../core/terms.js';
import type { Job } from '../../kernel/job.js';
import type { Field, Membrane } from '../../kernel/volumetric.js';
import { cubeRoot } from '../../mesh/cube-root.js';
import { counted, percent } from '../../mesh/wording.js';
import { noted } from '../log.js';
import type { HandleChoice } from '../prepared.js';

/**
 * A handle is small if a cut through it, or a plug in its tunnel, has less area than this share of a face of the cube
 * with the body's volume.
 */
const SMALL_SECTION = 0.03;
/** A cut must also be this much narrower than the body's thickest place, or a ring of wire would count as a flaw. */
const SMALL_CUT_DEPTH = 0.5;
/** The half thickness of a true handle's plug, over its radius. The harmonic fit cannot follow a thin web. */
const PLUG_THICKNESS = 0.35;
/** A wide cut or plug may make a new handle nearby. After some rounds they are made one node wide, which makes none. */
const WIDE_ROUNDS = 4;
const MOST_ROUNDS = 8;
const ONE_NODE = 0.5;

export interface HandleRules {
  handles: HandleChoice;
  /** That of the input's own mesh, which the grid may not resolve. */
  genus?: number;
  /** The body's volume, in cells. */
  volume: number;
  /** The half width of a cut or a plug, in cells. */
  radius: number;
  /** A section under this area, in cells, is too fine for the input to vouch for, so its handle is small. */
  unresolvedSection: number;
}

/** How many handles were removed in each way. */
interface Removed {
  cut: number;
  plugged: number;
}

const bySize = (membranes: Membrane[]) => membranes.toSorted((a, b) => a.nodes - b.nodes || +b.isPlug - +a.isPlug);

/** Cuts or plugs each small handle, whichever changes less; with `anySize`, every handle. */
function removeSmallHandles(field: Field, rules: HandleRules, anySize: boolean): Removed {
  const side = cubeRoot(rules.volume);
  // Where handles may stay, the mesh's own size decides later which of the rest are too small.
  const section = Math.max(rules.handles === 'auto' ? 1 : SMALL_SECTION * side * side, rules.unresolvedSection);
  const removed = { cut: 0, plugged: 0 };
  field.withMembranes((membranes, bodyDepth) => {
    for (const { isPlug, nodes, depth, apply } of bySize(membranes)) {
      if (!anySize && !isPlug && depth > SMALL_CUT_DEPTH * bodyDepth) continue;
      // One membrane may close many small handles, as on a sieve.
      removed[isPlug ? 'plugged' : 'cut'] += apply(anySize ? 1 : Math.ceil(nodes / section), rules.radius);
    }
  });
  return removed;
}

/** Plugs the tunnels of all handles, thickly. Returns how many handles that removed. */
function plugHandles(field: Field, radius: number): number {
  return field.withMembranes((membranes, bodyDepth) => {
    let plugged = 0;
    for (const { isPlug, depth, apply } of bySize(membranes)) {
      if (isPlug) plugged += apply(1, Math.max(radius, Math.min(PLUG_THICKNESS * depth, bodyDepth / 2)));
    }
    return plugged;
  });
}

const trueHandles = (genus: number, count: number) =>
  new RemeshError(
    'unsupported-input',
    `The body has genus ${genus}, and ${counted(count, 'handle')} ${count === 1 ? 'is' : 'are'} too large to be a flaw of the scan.`,
    `A series can hold only a body of genus 0. ${pass('fillHandles', true)} to close the tunnels.`,
  );

/** Removes the handles of a solid in one piece, and keeps count of them and of the change in nodes. */
export class HandleRemover {
  private readonly small = { cut: 0, plugged: 0, change: 0 };
  private readonly large = { plugged: 0, change: 0 };

  constructor(
    private readonly field: Field,
    private readonly rules: HandleRules,
  ) {}

  /** Those of the true handles' plugs. */
  get addedNodes(): number {
    return this.large.change;
  }

  /** Removes what the rules ask for. @throws RemeshError `unsupported-input` for a refused handle. */
  async remove(job: Job): Promise<void> {
    const { field, rules, small, large } = this;
    let nodes = this.settle();
    if (rules.handles === 'keep') return;
    for (let round = 0; round <= MOST_ROUNDS; round++) {
      const genus = field.genus();
      if (genus === 0) return;
      await job.progress(round / MOST_ROUNDS);
      const isLast = round === MOST_ROUNDS;
      const radius = round < WIDE_ROUNDS ? rules.radius : ONE_NODE;
      const { cut, plugged } = isLast
        ? { cut: 0, plugged: 0 }
        : removeSmallHandles(field, { ...rules, radius }, large.plugged > 0);
      small.cut += cut;
      small.plugged += plugged;
      if (cut + plugged === 0) {
        if (rules.handles === 'auto') return;
        if (rules.handles === 'refuse') {
          const whole = rules.genus || genus + small.cut + small.plugged;
          throw trueHandles(whole, Math.min(whole, genus));
        }
        if (isLast) field.plugAllTunnels();
        large.plugged += isLast ? genus : plugHandles(field, radius);
      }
      const before = nodes;
      nodes = this.settle();
      (cut + plugged > 0 ? small : large).change += nodes - before;
    }
    // The mapping needs a true sphere.
    if (field.genus() !== 0) {
      throw new RemeshError(
        'unsupported-input',
        'The handles of the body could not be removed.',
        'Mend it in an editor.',
      );
    }
  }

  repairs(): Repair[] {
    const { small, large, rules } = this;
    const count = small.cut + small.plugged;
    const ways = [small.cut > 0 && `${small.cut} cut`, small.plugged > 0 && `${small.plugged} filled`].filter(Boolean);
    const [changed, added] = [small, large].map(({ change }) => percent(Math.abs(change) / rules.volume));
    const removed = `Removed ${counted(count, 'small handle')} (${ways.join(', ')}), changing the volume by ${changed}.`;
    const filled = `Filled ${counted(large.plugged, 'true handle')}, adding ${added} to the volume.`;
    return [
      ...weighed(
        'removed-handles',
        count,
        rules.handles === 'auto' ? Math.abs(small.change) / rules.volume : 0,
        removed,
      ),
      ...noted('filled-handles', large.plugged, filled),
    ];
  }

  /** Clears away what a cut has severed and a plug has enclosed. Returns the solid's number of nodes. */
  private settle(): number {
    return this.field.pieces(true)[0] + this.field.fillCavities().nodes;
  }
}
