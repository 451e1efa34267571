import { byId, changeDetector, setText } from '../dom.js';
import type { Session } from '../session.js';
import type { Slicer } from '../slicer.js';
import { rounded, whole } from '../wording.js';

/** Of the slider for a threshold among fractional values. */
const LEVEL_STEPS = 1000;

/** The switch to slices, and the sliders for the slice and the threshold. */
export class SliceControls {
  private readonly toggle = byId<HTMLInputElement>('show-slices');
  private readonly axis = byId<HTMLSelectElement>('slice-axis');
  private readonly index = byId<HTMLInputElement>('slice-index');
  private readonly level = byId<HTMLInputElement>('level');
  private readonly summaryChanged = changeDetector();
  private readonly refusalChanged = changeDetector();
  /** It follows the slider at once, while the particles follow when that is let go. */
  threshold?: number;

  constructor(
    private readonly session: Session,
    private readonly slicer: Slicer,
    onThreshold: (text: string) => void,
    onChange: () => void,
  ) {
    this.toggle.addEventListener('change', onChange);
    // What is about to be made would be hidden behind the slices.
    byId('assemble').addEventListener('click', () => (this.toggle.checked = false));
    this.axis.addEventListener('change', () => slicer.goTo(this.axis.selectedIndex));
    this.index.addEventListener('input', () => slicer.goTo(slicer.axis, this.index.valueAsNumber));
    this.level.addEventListener('input', () => {
      this.threshold = Number(this.level.valueAsNumber.toPrecision(slicer.summary?.areWhole ? 16 : 6));
      onChange();
    });
    this.level.addEventListener('change', () => onThreshold(String(this.threshold)));
    byId('find-level').addEventListener('click', () => onThreshold('auto'));
  }

  /** Has the slicer follow the selected file. One that is refused has nothing else to show, so its slices come unasked. */
  update(): void {
    const { slicer, session } = this;
    const { selected } = session;
    const kind = selected?.upload.kind;
    const isGrid = kind === 'volume' || (kind === 'image' && !session.settings.split.heights);
    const refused = isGrid && selected?.status === 'failed' && !selected.particle && selected;
    if (this.refusalChanged(refused) && refused) this.toggle.checked = true;
    byId('show-slices-field').hidden = !isGrid;
    setText(byId('show-slices-label'), kind === 'image' ? 'Pixels' : 'Slices');
    slicer.show(isGrid && this.toggle.checked ? selected?.upload : undefined);

    const { summary, axis, index } = slicer;
    byId('slice-toolbar').hidden = !summary;
    if (!summary) return;
    const { size, range, areWhole } = summary;
    byId('slice-place').hidden = size[2] === 1;
    this.axis.selectedIndex = axis;
    Object.assign(this.index, { max: size[axis] - 1, value: index });
    setText(byId('slice-number'), `${whole(index + 1)} of ${whole(size[axis])}`);
    if (this.summaryChanged(summary)) {
      this.threshold = summary.threshold;
      const [min, max] = range;
      Object.assign(this.level, {
        min,
        max,
        step: areWhole ? 1 : (max - min) / LEVEL_STEPS,
        value: this.threshold ?? min,
      });
    }
    setText(byId('level-value'), this.threshold === undefined ? 'none' : rounded(this.threshold, 6));
  }
}
