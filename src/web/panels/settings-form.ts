import { CHOICES, DEFAULTS, LEAST_FACES, MOST_DEGREE, MOST_FACES } from '../../core/options.js';
import { parseRawLayout, RAW_LAYOUT_FORM } from '../../formats/grids/raw-layout.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { byId, changeDetector, setText } from '../dom.js';
import { isFlat, type Entry } from '../entry.js';
import type { Settings } from '../plan.js';

type Field = HTMLInputElement | HTMLSelectElement;

const MENUS = [
  'scheme',
  'sizing',
  'connectivity',
  'surface',
  'bodies',
  'cavities',
  'handles',
  'holes',
  'sharp',
] as const;
type Menu = (typeof MENUS)[number];
const INVERT: Record<string, boolean | undefined> = { bright: false, dark: true };
const LENGTHS = ['edgeLength', 'tolerance'] as const;
const POLISHED_ONLY = ['balance', 'connectivity'];

/** The flags of the settings that are folded away. */
const READING_FLAG =
  /--(surface|bodies|cavities|(fill-)?handles|holes|threshold|background|separate|raw|spacing|(no-)?invert)\b/;

const isPositive = (value: number) => value > 0 && value < Infinity;

/** The settings' form. `onChange` gets each state of it that is valid. */
export class SettingsForm {
  private readonly form = byId<HTMLFormElement>('settings');
  private readonly messageChanged = changeDetector();
  private kinds = { surfaces: true, outlines: false };
  /** Of the mesh on screen, for first values that suit its units. */
  private lengths: Partial<Record<(typeof LENGTHS)[number], number>> = {};

  constructor(onChange: (settings: Settings) => void) {
    for (const name of MENUS) this.field(name).append(...CHOICES[name].map((choice) => new Option(choice)));
    for (const name of [...MENUS, 'faces', 'segments', 'balance'] as const)
      this.field(name).value = String(DEFAULTS[name]);
    this.field('readiness').value = String(DEFAULTS.separate);
    Object.assign(this.field('faces'), { min: LEAST_FACES, max: MOST_FACES });
    Object.assign(this.field('degree'), { max: MOST_DEGREE });
    this.arrange();
    this.form.addEventListener('submit', (event) => event.preventDefault());
    this.form.addEventListener('input', () => this.arrange());
    this.form.addEventListener('change', ({ target }) => {
      if (target === this.field('sizeBy')) {
        for (const name of LENGTHS) this.field(name).value = this.lengths[name]?.toPrecision(2) ?? '';
      }
      this.arrange();
      if (this.validate()) onChange(this.read());
    });
  }

  read(): Settings {
    const spacing = this.spacing();
    return {
      stack: this.field('stack').value === 'on' || undefined,
      split: {
        bodies: this.choice('bodies'),
        cavities: this.choice('cavities'),
        threshold: this.threshold(),
        background: this.number('background'),
        separate: this.number('readiness'),
        heights: this.choice('surface') === 'open' || undefined,
        raw: parseRawLayout(this.field('raw').value),
        spacing: spacing.length > 1 ? spacing : spacing.at(0),
        invert: INVERT[this.field('solid').value],
      },
      fit: {
        surface: this.choice('surface'),
        handles: this.choice('handles'),
        holes: this.choice('holes'),
        sharp: this.choice('sharp'),
      },
      surface: {
        faces: this.number('faces'),
        tolerance: this.number('tolerance'),
        scheme: this.choice('scheme'),
        balance: this.number('balance'),
        sizing: this.choice('sizing'),
        connectivity: this.choice('connectivity'),
      },
      segments: this.number('segments'),
      edgeLength: this.number('edgeLength'),
      degree: this.number('degree'),
    };
  }

  /** Shows the fields that apply to these particles, and any that the selected one's failure asks for. */
  update(entries: Entry[], selected?: Entry): void {
    const message = [selected?.message, ...(selected?.result?.report.warnings ?? [])].join(' ');
    if (this.messageChanged(message) && READING_FLAG.test(message)) byId<HTMLDetailsElement>('reading').open = true;
    const outlines = entries.some(isFlat);
    const surfaces = !outlines || entries.some((entry) => entry.particle && !isFlat(entry));
    const report = selected?.result?.report;
    if (report && 'distance' in report) {
      const { after, distance } = report;
      this.lengths = { edgeLength: edgeLengthOf(after.area, after.faces), tolerance: distance.max * distance.diagonal };
    } else if (report) this.lengths = { edgeLength: report.after.length / report.after.segments };
    if (outlines === this.kinds.outlines && surfaces === this.kinds.surfaces) return;
    this.kinds = { surfaces, outlines };
    this.arrange();
  }

  /** A field that the other settings rule out is disabled, and so not read. One that no open particle uses is only hidden. */
  private arrange(): void {
    const sizeBy = this.field('sizeBy').value;
    const polished = this.field('scheme').value === 'polished';
    const { surfaces, outlines } = this.kinds;
    const show = (name: string, enabled: boolean, used: boolean) => {
      this.field(name).disabled = !enabled;
      this.labelOf(this.field(name)).hidden = !enabled || (!used && this.field(name).validity.valid);
    };
    show('faces', sizeBy === 'count', surfaces);
    show('segments', sizeBy !== 'length', outlines);
    show('edgeLength', sizeBy === 'length', true);
    show('tolerance', sizeBy === 'tolerance', true);
    show('readiness', this.field('separate').value === 'on', true);
    for (const name of ['scheme', 'sizing', 'handles', 'holes', 'sharp']) show(name, true, surfaces);
    for (const name of POLISHED_ONLY) show(name, polished, surfaces);
    setText(byId('balance-value'), Number(this.field('balance').value).toFixed(2));
  }

  private validate(): boolean {
    const spacing = this.spacing();
    const isSpacing = spacing.length <= 3 && spacing.every(isPositive);
    this.field('spacing').setCustomValidity(isSpacing ? '' : 'Give one positive number, or one for each axis.');
    const threshold = this.threshold() ?? 'auto';
    this.field('threshold').setCustomValidity(
      threshold === 'auto' || Number.isFinite(threshold) ? '' : 'Give a number, or auto.',
    );
    const raw = this.field('raw').value.trim();
    this.field('raw').setCustomValidity(raw === '' || parseRawLayout(raw) ? '' : `Give ${RAW_LAYOUT_FORM}`);
    for (const name of LENGTHS) {
      this.field(name).setCustomValidity(isPositive(this.number(name) ?? 1) ? '' : 'Give a positive number.');
    }
    const wrong = this.form.querySelector<Field>(':invalid');
    const problem = wrong && `${this.labelOf(wrong).firstChild?.textContent?.trim()}: ${wrong.validationMessage}`;
    setText(byId('settings-problem'), problem ? `${problem} The earlier settings still apply.` : '');
    return !wrong;
  }

  private field(name: string): Field {
    return this.form.elements.namedItem(name) as Field;
  }

  private labelOf(field: Field): HTMLElement {
    return field.closest('label') as HTMLElement;
  }

  private number(name: string): number | undefined {
    const { disabled, value } = this.field(name);
    return disabled || value === '' ? undefined : Number(value);
  }

  private choice<Name extends Menu>(name: Name): (typeof CHOICES)[Name][number] | undefined {
    const { disabled, value } = this.field(name);
    return disabled || value === DEFAULTS[name] ? undefined : (value as (typeof CHOICES)[Name][number]);
  }

  private threshold(): number | 'auto' | undefined {
    const text = this.field('threshold').value.trim().toLowerCase();
    return text === '' ? undefined : text === 'auto' ? text : Number(text.replace(',', '.'));
  }

  private spacing(): number[] {
    return this.field('spacing')
      .value.split(/[\s,;]+/)
      .filter(Boolean)
      .map(Number);
  }
}
