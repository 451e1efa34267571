import type { Particle } from '../core/source.js';
import { isVolumeHeader } from '../formats/file-names.js';
import type { Supervision } from '../pool/scheduler.js';
import { entriesOf, FILTERS, isPending, isUnread, type Entry, type Picked, type Status, type Upload } from './entry.js';
import { byPath, inNaturalOrder } from './natural-order.js';
import { optionsFor } from './open-options.js';
import { Plans, type Settings } from './plan.js';
import type { Opening } from './tasks/open.js';
import { filesOf, originsOf, type Origin } from './uploads.js';
import { failureOf } from './wording.js';
import type { Workers } from './workers.js';

const EXAMPLE_NAME = 'example-stone';

const isExample = (upload: Upload) => filesOf(upload).length === 0;

/** These are opened before other files, one of which may be no more than their data. */
const isHeader = ({ name }: Upload) => isVolumeHeader(name);

/** The open files, their particles, and the work on them. It knows nothing of the document. */
export class Session {
  /** The rows of the list, in order. */
  entries: Entry[] = [];
  /** Those of them that pass the filter. */
  listed: Entry[] = [];
  filter: keyof typeof FILTERS = 'all';
  selected?: Entry;
  /** Rises whenever the particles change. */
  revision = 0;
  readonly plans = new Plans();
  /** In the order of their paths, with those that turned out to be a header's data. */
  private all: Upload[] = [];
  /** Where a header may find its data. */
  private atHand: Picked[] = [];
  /** Those of them that are open. */
  private opened: Picked[] = [];
  private running = 0;

  constructor(
    private readonly workers: Workers,
    public settings: Settings,
    private readonly onChange: () => void,
  ) {}

  /** The open files that stand for particles. */
  get uploads(): Upload[] {
    const dataFiles = new Set(this.all.flatMap(({ uses }) => uses));
    return this.all.filter(({ file }) => !file || !dataFiles.has(file));
  }

  showExample(): void {
    const shown = this.entries.find(({ upload }) => isExample(upload));
    if (shown) this.select(shown);
    else this.append([{ name: EXAMPLE_NAME, folders: [] }]);
  }

  /** Opens `files`, for which the example makes way. A file of `spare` is read only if a header names it. */
  add(files: Picked[], spare: Picked[]): void {
    if (files.length === 0) return;
    if (this.all.every(isExample)) this.clear();
    this.atHand = [...this.atHand, ...files, ...spare];
    // A header may have been waiting for one of these.
    for (const upload of this.all) if (isHeader(upload) && !upload.kind) this.reopen(upload);
    this.opened = [...this.opened, ...files];
    this.append(originsOf(files, this.settings.stack));
  }

  clear(): void {
    this.cancel();
    this.all = [];
    this.atHand = [];
    this.opened = [];
    this.filter = 'all';
    this.revision++;
    this.update();
  }

  select(entry: Entry): void {
    this.selected = entry;
    this.onChange();
  }

  filterBy(filter: Session['filter']): void {
    this.filter = filter;
    const passes = FILTERS[filter];
    if (this.selected && !passes(this.selected)) this.selected = this.entries.find(passes) ?? this.selected;
    this.update();
  }

  /** Redoes what the new settings change, and nothing else. */
  apply(settings: Settings): void {
    const before = this.settings;
    this.settings = settings;
    if (settings.stack !== before.stack && this.opened.length > 0) {
      this.cancel();
      this.all = [];
      return this.append(originsOf(this.opened, settings.stack));
    }
    for (const upload of this.all) {
      // A file that failed or is still being read may be of any kind.
      const kind = upload.entries.some(isUnread) ? undefined : upload.kind;
      const [now, then] = [settings, before].map(({ split }) =>
        JSON.stringify([split.raw, kind === 'cloud' && split.heights, optionsFor(kind, split)]),
      );
      if (now === then) this.replan(upload);
      else this.reopen(upload);
    }
    this.update();
  }

  cancel(): void {
    for (const entry of this.entries) if (isPending(entry)) this.halt(entry, 'cancelled');
    this.update();
  }

  resume(): void {
    for (const entry of this.entries) if (entry.status === 'cancelled') entry.status = 'waiting';
    this.update();
  }

  private append(sources: Origin[]): void {
    const added = sources.map((source): Upload => ({ ...source, entries: [], uses: [] })).sort(byPath);
    for (const upload of added) this.reopen(upload);
    this.all = [...this.all, ...added].sort(byPath);
    this.selected = added[0].entries[0];
    this.update();
  }

  private reopen(upload: Upload): void {
    this.revision++;
    for (const entry of upload.entries) this.halt(entry, 'cancelled');
    upload.entries = [{ upload, name: '', status: 'waiting' }];
  }

  private replan(upload: Upload): void {
    for (const [entry, status, result] of this.plans.revise(upload, this.settings)) {
      this.halt(entry, status);
      entry.result = result;
    }
  }

  private halt(entry: Entry, status: Status): void {
    entry.work?.abort();
    Object.assign(entry, { status, work: undefined, progress: undefined, message: undefined, code: undefined });
  }

  /** Brings the list up to date, and gives free workers the next jobs: the selected entry's, then the others in order. */
  private update(): void {
    this.entries = this.uploads.flatMap(({ entries }) => inNaturalOrder(entries));
    this.listed = this.entries.filter(FILTERS[this.filter]);
    const { selected } = this;
    if (!selected || !this.entries.includes(selected)) {
      this.selected = this.entries.find(({ upload }) => upload === selected?.upload) ?? this.entries[0];
    }
    const headersFirst = this.entries.some((entry) => isUnread(entry) && isPending(entry) && isHeader(entry.upload));
    const mayStart = (entry?: Entry) => entry?.status === 'waiting' && (!headersFirst || isHeader(entry.upload));
    while (this.running < this.workers.size) {
      const next = [this.selected, ...this.entries].find(mayStart);
      if (!next) break;
      void this.start(next);
    }
    this.onChange();
  }

  private async start(entry: Entry): Promise<void> {
    const work = new AbortController();
    Object.assign(entry, { status: 'working', work });
    const onProgress = (progress: Entry['progress']) => {
      entry.progress = progress;
      this.onChange();
    };
    const supervision = { signals: [work.signal], onProgress };
    this.running++;
    try {
      await (entry.particle ? this.make(entry, entry.particle, supervision) : this.open(entry.upload, supervision));
    } catch (thrown) {
      if (!work.signal.aborted) Object.assign(entry, { status: 'failed', ...failureOf(thrown), result: undefined });
    }
    this.running--;
    this.update();
  }

  /** What a worker needs to read an upload. */
  openingOf(upload: Upload): [Opening, Settings['split']] {
    const { file, slices, folders } = upload;
    return [{ file, slices, folders, others: isHeader(upload) ? this.atHand : [] }, this.settings.split];
  }

  private async open(upload: Upload, supervision: Supervision): Promise<void> {
    const [opening, options] = this.openingOf(upload);
    const { others } = opening;
    const opened = await this.workers.run('open', opening, options, supervision);
    upload.kind = opened.kind;
    upload.uses = opened.used.map((index) => others[index].file).filter((file) => file !== upload.file);
    upload.entries = entriesOf(upload, opened);
    this.replan(upload);
  }

  private async make(entry: Entry, particle: Particle, supervision: Supervision): Promise<void> {
    const plan = this.plans.of(entry);
    const result = await this.workers.run(
      plan.task === 'clump' ? 'clump' : 'mesh',
      particle,
      plan.options,
      supervision,
    );
    Object.assign(entry, { status: 'done', result, progress: undefined });
    this.plans.keep(entry, plan);
  }
}
