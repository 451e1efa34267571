import { byId, changeDetector, setText } from '../dom.js';
import { isClump, isFlat, type Entry } from '../entry.js';
import type { Product, Settings } from '../plan.js';
import { ClumpFields } from './clump-fields.js';
import { MeshFields, type Kinds } from './mesh-fields.js';
import { ModelFields } from './model-fields.js';
import { ReadingFields } from './reading-fields.js';
import { SpecimenFields } from './specimen-fields.js';

/** The settings' form. `onChange` gets each state of it that is valid. */
export class SettingsForm {
  private readonly form = byId<HTMLFormElement>('settings');
  private readonly menu = byId<HTMLSelectElement>('product');
  private readonly fields = {
    mesh: new MeshFields(),
    clump: new ClumpFields(),
    specimen: new SpecimenFields(),
    model: new ModelFields(),
  };
  private readonly reading = new ReadingFields();
  private readonly messageChanged = changeDetector();
  private kinds: Kinds = { surfaces: true, outlines: false };

  constructor(private readonly onChange: (settings: Settings) => void) {
    this.arrange();
    this.form.addEventListener('submit', (event) => event.preventDefault());
    this.form.addEventListener('change', () => this.submit());
  }

  read(): Settings {
    const { product, fields } = this;
    const [reading, model] = [this.reading.read(), fields.model.read()];
    // The list shows the particles that the model will have.
    const { bodies = 'all', cavities } = model;
    if (product === 'model')
      Object.assign(reading.split, { bodies, cavities: cavities === 'fill' ? cavities : 'keep' });
    return {
      product,
      ...reading,
      ...fields.mesh.read(),
      clump: fields.clump.read(),
      specimen: fields.specimen.read(),
      model,
    };
  }

  /** Shows the fields that apply to these particles, and any that the selected one's failure asks for. */
  update(entries: Entry[], selected?: Entry): void {
    const message = [selected?.message, ...(selected?.result?.report.warnings ?? [])].join(' ');
    if (this.messageChanged(message) && this.reading.isNamedIn(message))
      byId<HTMLDetailsElement>('reading').open = true;
    if (selected?.result && !isClump(selected.result)) this.fields.mesh.suggestFrom(selected.result.report);
    const outlines = entries.some(isFlat);
    const surfaces = !outlines || entries.some((entry) => entry.particle && !isFlat(entry));
    if (outlines === this.kinds.outlines && surfaces === this.kinds.surfaces) return;
    this.kinds = { surfaces, outlines };
    this.arrange();
  }

  setThreshold(text: string): void {
    this.reading.control('threshold').value = text;
    this.submit();
  }

  /** Applies the form, or says what is wrong with it and returns false. */
  submit(): boolean {
    this.arrange();
    const problem = [this.fields[this.product], this.reading].map((fields) => fields.problem()).find(Boolean);
    setText(byId('settings-problem'), problem ? `${problem} The earlier settings still apply.` : '');
    if (!problem) this.onChange(this.read());
    return !problem;
  }

  private get product(): Product {
    return this.menu.value as Product;
  }

  private arrange(): void {
    const { product, fields, kinds } = this;
    for (const [name, { box }] of Object.entries(fields)) box.hidden = name !== product;
    fields.mesh.arrange(kinds);
    fields.clump.arrange();
    fields.specimen.arrange();
    this.reading.arrange(product, kinds);
  }
}
