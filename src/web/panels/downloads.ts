import { withoutExtension } from '../../formats/file-names.js';
import type { LabelFormat } from '../../formats/write-labels.js';
import type { Assembler } from '../assembler.js';
import { EXAMPLE_FILE } from '../command-line.js';
import { byId, setText } from '../dom.js';
import { isPending, isFlat, type Entry } from '../entry.js';
import type { Session } from '../session.js';
import { descriptorRow, MADE_NAMES, stemsOf, summaryRow } from '../summary.js';
import type { Saved, SaveFormats } from '../tasks/save.js';
import { companionsOf } from '../view/subject.js';
import { failureOf } from '../wording.js';
import { createWorkers } from '../workers.js';

type Kind = keyof SaveFormats;

const MESH_FORMATS = { ply: 'PLY', stl: 'STL', obj: 'OBJ', off: 'OFF', vtu: 'VTU' };
const FORMAT_NAMES: { [Own in Kind]: Record<SaveFormats[Own], string> } = {
  surface: { ...MESH_FORMATS, json: 'Shape' },
  outline: { csv: 'CSV', svg: 'SVG', json: 'Shape' },
  clump: { csv: 'CSV', ...MESH_FORMATS },
  specimen: { json: 'Specimen file', ...MESH_FORMATS },
  model: { geo: 'For Gmsh', poly: 'For TetGen, Triangle' },
};
const KINDS = Object.keys(FORMAT_NAMES) as Kind[];
/** The browser reads a download's data some time after the click. */
const MILLISECONDS_TO_KEEP_DATA = 60_000;

const isDone = (entry?: Entry) => entry?.status === 'done';
const menuOf = (kind: Kind) => byId<HTMLSelectElement>(`${kind}-format`);

const finishedOf = (stems: [Entry, string][]) =>
  stems.flatMap(([entry, stem]) => (isDone(entry) && entry.result ? { stem, result: entry.result } : []));

function offer({ name, bytes }: Saved): void {
  const href = URL.createObjectURL(new Blob([bytes as Uint8Array<ArrayBuffer>]));
  Object.assign(document.createElement('a'), { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), MILLISECONDS_TO_KEEP_DATA);
}

/** One result as a file, or all together. Only results of the current settings are offered. */
export class Downloads {
  private readonly one = byId<HTMLButtonElement>('download');
  private readonly all = byId<HTMLButtonElement>('download-all');
  private readonly together = byId<HTMLButtonElement>('download-together');
  private readonly note = byId('download-note');
  private readonly cancel = byId('cancel-download');
  /** Lives for one download, so that it never waits for other work, and can be stopped. */
  private worker = createWorkers(1);

  constructor(
    private readonly session: Session,
    private readonly assembler: Assembler,
  ) {
    for (const kind of KINDS) {
      const options = Object.entries(FORMAT_NAMES[kind]).map(([format, name]) => new Option(name, format));
      this.one.before(
        Object.assign(document.createElement('select'), { id: `${kind}-format`, ariaLabel: `Format of ${kind}s` }),
      );
      menuOf(kind).append(...options);
    }
    const writers = {
      download: () => this.saveShown(),
      'download-all': () => this.saveAll(),
      'download-together': () => this.saveTogether(),
      'download-labels': () => this.saveLabels(),
      'save-example': () => this.worker.run('saveExample', EXAMPLE_FILE, {}),
    };
    for (const [id, write] of Object.entries(writers)) byId(id).addEventListener('click', () => void this.save(write));
    this.cancel.addEventListener('click', () => void this.worker.close());
    byId('downloads').addEventListener('change', () => this.update());
  }

  /** The chosen format, but the usual one in place of a shape, which `remesh` does not write. */
  get commandFormat(): string {
    const { value, options } = menuOf(this.kind);
    return value === 'json' ? options[0].value : value;
  }

  update(): void {
    const { entries, selected } = this.session;
    const { product, current } = this.assembler;
    for (const kind of KINDS) menuOf(kind).hidden = kind !== this.kind;
    this.one.disabled = product ? !current?.result : !isDone(selected);
    const kind = selected?.particle && !selected.particle.open && selected.upload.kind;
    byId('labels').hidden = kind !== 'volume' && kind !== 'image';
    this.all.hidden = product !== undefined;
    this.all.disabled = entries.some(isPending) || !entries.some(isDone);
    const alike = companionsOf(this.session, entries);
    this.together.hidden = this.session.settings.product !== 'mesh' || alike.length < 2;
    // A shape file holds one particle.
    this.together.disabled = this.all.disabled || !alike.some(isDone) || menuOf(this.kind).value === 'json';
  }

  private get kind(): Kind {
    const { selected, settings } = this.session;
    return settings.product !== 'mesh' ? settings.product : selected && isFlat(selected) ? 'outline' : 'surface';
  }

  private get names() {
    return MADE_NAMES[this.kind === 'clump' ? 'clump' : 'mesh'];
  }

  private get formats(): SaveFormats {
    return Object.fromEntries(KINDS.map((kind) => [kind, menuOf(kind).value])) as object as SaveFormats;
  }

  private saveShown(): Promise<Saved> | undefined {
    const { entries, selected } = this.session;
    const assembly = this.assembler.current?.result;
    if (assembly) return this.worker.run('saveAssembly', assembly, this.formats);
    if (!selected?.result) return;
    const stem = `${stemsOf(entries).get(selected)}-${this.names.suffix}`;
    return this.worker.run('saveOne', { stem, result: selected.result }, this.formats);
  }

  private saveTogether(): Promise<Saved> {
    const alike = new Set(companionsOf(this.session, this.session.entries));
    const stems = [...stemsOf(this.session.entries)].filter(([entry]) => alike.has(entry));
    return this.worker.run('saveTogether', finishedOf(stems), this.formats);
  }

  private saveAll(): Promise<Saved> {
    const stems = [...stemsOf(this.session.entries)];
    const summary = stems.map((named) => summaryRow(...named));
    const descriptors = this.kind === 'clump' ? undefined : stems.map((named) => descriptorRow(...named));
    return this.worker.run(
      'saveAll',
      { stem: this.names.folder, particles: finishedOf(stems), summary, descriptors },
      this.formats,
    );
  }

  private async saveLabels(): Promise<Saved | undefined> {
    const upload = this.session.selected?.upload;
    if (!upload) return;
    const [opening, options] = this.session.openingOf(upload);
    const format = byId<HTMLSelectElement>('label-format').value as LabelFormat;
    const bytes = await this.worker.run('labels', opening, { ...options, format });
    return { name: `${withoutExtension(upload.name)}-labels.${format}`, bytes, warnings: [] };
  }

  private async save(write: () => Promise<Saved | undefined> | undefined): Promise<void> {
    if (!this.cancel.hidden) return;
    this.cancel.hidden = false;
    this.say('quiet', 'Writing…');
    try {
      const saved = await write();
      if (saved) offer(saved);
      this.say('warned', saved?.warnings.join('\n') ?? '');
    } catch (thrown) {
      this.say('failed', `Nothing was saved. ${failureOf(thrown).message}`);
    }
    void this.worker.close();
    this.worker = createWorkers(1);
    this.cancel.hidden = true;
  }

  private say(className: string, text: string): void {
    this.note.className = `notice ${className}`;
    setText(this.note, text);
  }
}
