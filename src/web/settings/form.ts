import { byId, changeDetector, setText } from '../dom.js';
import { isFlat, type Entry } from '../entry.js';
import type { Settings } from '../plan.js';
import { MeshFields, type Kinds } from './mesh-fields.js';
import { ReadingFields } from './reading-fields.js';

/** The settings' form. `onChange` gets each state of it that is valid. */
export class SettingsForm {
  private readonly form = byId<HTMLFormElement>('settings');
  private readonly mesh = new MeshFields();
  private readonly reading = new ReadingFields();
  private readonly messageChanged = changeDetector();
  private kinds: Kinds = { surfaces: true, outlines: false };

  constructor(private readonly onChange: (settings: Settings) => void) {
    this.arrange();
    this.form.addEventListener('submit', (event) => event.preventDefault());
    this.form.addEventListener('change', () => this.submit());
  }

  read(): Settings {
    return { ...this.reading.read(), ...this.mesh.read() };
  }

  /** Shows the fields that apply to these particles, and any that the selected one's failure asks for. */
  update(entries: Entry[], selected?: Entry): void {
    const message = [selected?.message, ...(selected?.result?.report.warnings ?? [])].join(' ');
    if (this.messageChanged(message) && this.reading.isNamedIn(message))
      byId<HTMLDetailsElement>('reading').open = true;
    if (selected?.result) this.mesh.suggestFrom(selected.result.report);
    const outlines = entries.some(isFlat);
    const surfaces = !outlines || entries.some((entry) => entry.particle && !isFlat(entry));
    if (outlines === this.kinds.outlines && surfaces === this.kinds.surfaces) return;
    this.kinds = { surfaces, outlines };
    this.arrange();
  }

  private submit(): void {
    this.arrange();
    const problem = [this.mesh, this.reading].map((fields) => fields.problem()).find(Boolean);
    setText(byId('settings-problem'), problem ? `${problem} The earlier settings still apply.` : '');
    if (!problem) this.onChange(this.read());
  }

  private arrange(): void {
    this.mesh.arrange(this.kinds);
    this.reading.arrange(this.kinds);
  }
}
