import type { Colouring } from './colour-scales.js';
import type { Subject } from './subject.js';

/** What the controls of the view are set to. */
export interface ViewOptions {
  colouring: Colouring;
  wireframe: boolean;
  overlay: boolean;
  /** `share` runs from 0 to 1 through all that is shown. */
  section?: { axis: number; share: number };
}

/** These say something of the result alone, and come with a ring round its worst place. */
export const marksWorst = (colouring: Colouring): boolean => colouring === 'distance' || colouring === 'sphere';

/** One way to fill the two panes. */
export interface Scene {
  /** The length in the input's units that the camera's unit stands for, once something is shown. */
  readonly radius?: number;
  /** Draws what has changed, if anything has. */
  show(subject: Subject): Promise<void> | undefined;
  render(subject: Subject, options: ViewOptions): void;
  /** The number of the particle at a pixel of a pane. */
  pick(pane: number, x: number, y: number): number | undefined;
}
