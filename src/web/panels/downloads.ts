import { withoutExtension } from '../../formats/file-names.js';
import type { LabelFormat } from '../../formats/write-labels.js';
import { EXAMPLE_FILE } from '../command-line.js';
import { byId, setText } from '../dom.js';
import { isPending, isFlat, type Entry } from '../entry.js';
import type { Session } from '../session.js';
import { descriptorRow, stemsOf, summaryRow } from '../summary.js';
import type { Saved, SaveFormats } from '../tasks/save.js';
import { companionsOf } from '../view/subject.js';
import { failureOf } from '../wording.js';
import type { Workers } from '../workers.js';

const FORMAT_NAMES: { [Kind in keyof SaveFormats]: Record<SaveFormats[Kind], string> } = {
  surface: { ply: 'PLY', stl: 'STL', obj: 'OBJ', off: 'OFF', vtu: 'VTU', json: 'Shape' },
  outline: { csv: 'CSV', svg: 'SVG', json: 'Shape' },
};
/** The browser reads a download's data some time after the click. */
const MILLISECONDS_TO_KEEP_DATA = 60_000;

const isDone = (entry?: Entry) => entry?.status === 'done';

const finishedOf = (stems: [Entry, string][]) =>
  stems.flatMap(([entry, stem]) => (isDone(entry) && entry.result ? { stem, result: entry.result } : []));

function offer({ name, bytes }: Saved): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_KEEP_DATA);
}

/** The selected result as a file, or all as a zip. Only results of the current settings are offered. */
export class Downloads {
  private readonly menus = {
    surface: byId<HTMLSelectElement>('surface-format'),
    outline: byId<HTMLSelectElement>('outline-format'),
  };
  private readonly one = byId<HTMLButtonElement>('download');
  private readonly all = byId<HTMLButtonElement>('download-all');
  private readonly together = byId<HTMLButtonElement>('download-together');
  private readonly labelMenu = byId<HTMLSelectElement>('label-format');
  private readonly note = byId('download-note');
  private busy = false;

  constructor(
    private readonly session: Session,
    private readonly workers: Workers,
  ) {
    for (const kind of ['surface', 'outline'] as const) {
      this.menus[kind].append(...Object.entries(FORMAT_NAMES[kind]).map(([format, name]) => new Option(name, format)));
    }
    this.one.addEventListener('click', () => void this.save((formats) => this.saveSelected(formats)));
    this.all.addEventListener('click', () => void this.save((formats) => this.saveAll(formats)));
    this.together.addEventListener('click', () => void this.save((formats) => this.saveTogether(formats)));
    byId('downloads').addEventListener('change', () => this.update());
    byId('download-labels').addEventListener('click', () => void this.save(() => this.saveLabels()));
    byId('save-example').addEventListener(
      'click',
      () => void this.save(() => workers.run('saveExample', EXAMPLE_FILE, {})),
    );
  }

  /** The chosen format, but the usual one in place of a shape, which `remesh` does not write. */
  get commandFormat(): string {
    const { value, options } = this.menus[this.menus.outline.hidden ? 'surface' : 'outline'];
    return value === 'json' ? options[0].value : value;
  }

  update(): void {
    const { entries, selected } = this.session;
    const planar = selected !== undefined && isFlat(selected);
    this.menus.surface.hidden = planar;
    this.menus.outline.hidden = !planar;
    this.one.disabled = !isDone(selected);
    const kind = selected?.particle && !selected.particle.open && selected.upload.kind;
    byId('labels').hidden = kind !== 'volume' && kind !== 'image';
    this.all.disabled = entries.some(isPending) || !entries.some(isDone);
    const alike = companionsOf(this.session, entries);
    this.together.hidden = alike.length < 2;
    // A shape file holds one particle.
    this.together.disabled =
      this.all.disabled || !alike.some(isDone) || this.menus[planar ? 'outline' : 'surface'].value === 'json';
  }

  private saveSelected(formats: SaveFormats): Promise<Saved> | undefined {
    const { entries, selected } = this.session;
    if (!selected?.result) return;
    // The suffix keeps the result apart from the scan, in a folder that holds both.
    return this.workers.run(
      'saveOne',
      { stem: `${stemsOf(entries).get(selected)}-remeshed`, result: selected.result },
      formats,
    );
  }

  private saveTogether(formats: SaveFormats): Promise<Saved> {
    const alike = new Set(companionsOf(this.session, this.session.entries));
    const stems = [...stemsOf(this.session.entries)].filter(([entry]) => alike.has(entry));
    return this.workers.run('saveTogether', finishedOf(stems), formats);
  }

  private saveAll(formats: SaveFormats): Promise<Saved> {
    const stems = [...stemsOf(this.session.entries)];
    const [summary, descriptors] = [summaryRow, descriptorRow].map((rowOf) => stems.map((named) => rowOf(...named)));
    return this.workers.run('saveAll', { particles: finishedOf(stems), summary, descriptors }, formats);
  }

  private async saveLabels(): Promise<Saved | undefined> {
    const upload = this.session.selected?.upload;
    if (!upload) return;
    const [opening, options] = this.session.openingOf(upload);
    const format = this.labelMenu.value as LabelFormat;
    const bytes = await this.workers.run('labels', opening, { ...options, format });
    return { name: `${withoutExtension(upload.name)}-labels.${format}`, bytes, warnings: [] };
  }

  private async save(write: (formats: SaveFormats) => Promise<Saved | undefined> | undefined): Promise<void> {
    if (this.busy) return;
    this.busy = true;
    this.say('quiet', 'Writing…');
    try {
      const saved = await write({
        surface: this.menus.surface.value,
        outline: this.menus.outline.value,
      } as SaveFormats);
      if (saved) offer(saved);
      this.say('warned', saved?.warnings.join('\n') ?? '');
    } catch (thrown) {
      this.say('failed', `Nothing was saved. ${failureOf(thrown).message}`);
    }
    this.busy = false;
  }

  private say(className: string, text: string): void {
    this.note.className = `notice ${className}`;
    setText(this.note, text);
  }
}
