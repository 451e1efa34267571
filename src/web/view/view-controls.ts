import { placeText } from '../../mesh/wording.js';
import { byId, changeDetector, create, setText } from '../dom.js';
import { rounded } from '../wording.js';
import { COLOUR_SCALES, hasScale, type Colouring } from './colour-scales.js';
import { marksWorst, type ViewOptions } from './scene.js';
import type { Subject } from './subject.js';

const showField = (control: HTMLElement, isShown: boolean) =>
  ((control.closest('label') as HTMLElement).hidden = !isShown);

/** The controls above and below the view, and its legend. */
export class ViewControls {
  private readonly colouring = byId<HTMLSelectElement>('colouring');
  private readonly wireframe = byId<HTMLInputElement>('wireframe');
  private readonly overlay = byId<HTMLInputElement>('overlay');
  private readonly section = byId<HTMLSelectElement>('section');
  private readonly level = byId<HTMLInputElement>('section-level');
  private readonly colouringsChanged = changeDetector();
  private readonly spheresChanged = changeDetector();
  private readonly legendChanged = changeDetector();

  constructor(onChange: () => void) {
    for (const control of [this.colouring, this.wireframe, this.overlay, this.section, this.level])
      control.addEventListener('input', onChange);
  }

  read(): ViewOptions {
    const axis = this.section.selectedIndex - 1;
    return {
      colouring: this.colouring.value as Colouring,
      wireframe: this.wireframe.checked,
      overlay: this.overlay.checked,
      section: axis < 0 ? undefined : { axis, share: this.level.valueAsNumber },
    };
  }

  /** Offers what applies to the subject. */
  arrange({ colourings, isPlanar, isWhole, isOfSpheres = false }: Subject): void {
    // Spheres say little without the particle that they stand for.
    if (this.spheresChanged(isOfSpheres)) this.overlay.checked = isOfSpheres;
    if (this.colouringsChanged(...colourings)) {
      this.colouring.replaceChildren(
        ...colourings.map((name) => new Option(name === 'plain' ? name : `by ${name}`, name)),
      );
    }
    showField(this.colouring, colourings.length > 1);
    showField(this.wireframe, !(isWhole && isPlanar));
    showField(this.overlay, !isWhole);
    showField(this.section, !isPlanar);
    setText(byId('wireframe-label'), isPlanar ? 'Vertices' : 'Wireframe');
    setText(
      byId('view-help'),
      `Drag or use the arrows to ${isPlanar ? '' : 'turn, and with Shift to '}move. The wheel, + and − zoom.`,
    );
  }

  /** Says where the section lies, to the precision that a view of this size has. */
  showLevel(level: number | undefined, size = 1): void {
    byId('section-place').hidden = level === undefined;
    if (level !== undefined) setText(byId('section-value'), placeText([level], 10 * size).slice(1, -1));
  }

  showLegend({ worst, unit }: Subject, colouring: Colouring): void {
    const largest = marksWorst(colouring) ? worst?.distance : undefined;
    byId('worst').hidden = largest === undefined;
    if (!this.legendChanged(colouring, largest, unit)) return;
    const legend = byId('legend');
    if (!hasScale(colouring)) return legend.replaceChildren();
    const scale = COLOUR_SCALES[colouring];
    const ticks =
      'ticks' in scale
        ? scale.ticks
        : largest === undefined
          ? []
          : [0, largest / 2, largest].map((tick) => rounded(tick, 2));
    const ramp = create('span', 'ramp');
    ramp.style.background = `linear-gradient(to right, ${scale.colours.join(', ')})`;
    const marks = create('span', 'ticks', ...ticks.map((tick) => create('span', '', tick)));
    const label = colouring === 'distance' && unit ? `${scale.label}, ${unit}` : scale.label;
    legend.replaceChildren(create('span', '', label), create('span', 'scale', ramp, marks));
  }
}
