import type { Progress } from '../core/options.js';
import { changeDetector } from './dom.js';
import type { Upload } from './entry.js';
import type { Session } from './session.js';
import type { GridSummary, Slice } from './tasks/grid.js';
import { failureOf } from './wording.js';
import { createWorkers, type Workers } from './workers.js';

/** The slices of one image or volume, from a worker that holds it. It knows nothing of the document. */
export class Slicer {
  upload?: Upload;
  summary?: GridSummary;
  slice?: Slice;
  axis = 2;
  index = 0;
  /** While the file is read and divided. The slice is then that of the earlier settings. */
  loading?: { progress?: Progress };
  problem = '';
  private worker?: Workers;
  private isFetching = false;
  private readonly requestChanged = changeDetector();

  constructor(
    private readonly session: Session,
    private readonly onChange: () => void,
  ) {}

  /** Without an upload, it stops its work and frees its memory. */
  show(upload?: Upload): void {
    if (!this.requestChanged(upload, JSON.stringify(this.session.settings.split))) return;
    void this.worker?.close();
    if (upload !== this.upload) this.summary = this.slice = undefined;
    Object.assign(this, { upload, worker: undefined, loading: undefined, problem: '' });
    if (upload) void this.load((this.worker = createWorkers(1)), upload);
  }

  /** Without an index, to the middle. */
  goTo(axis: number, index = Math.floor((this.summary?.size[axis] ?? 0) / 2)): void {
    Object.assign(this, { axis, index });
    if (this.worker && !this.loading && !this.isFetching)
      void this.guarded(this.worker, (worker) => this.fetch(worker));
  }

  private load(worker: Workers, upload: Upload): Promise<void> {
    this.loading = {};
    const onProgress = (progress: Progress) => {
      this.loading = { progress };
      this.onChange();
    };
    return this.guarded(worker, async () => {
      const summary = await worker.run('loadGrid', ...this.session.openingOf(upload), { onProgress });
      if (String(summary.size) !== String(this.summary?.size))
        Object.assign(this, { axis: 2, index: Math.floor(summary.size[2] / 2) });
      await this.fetch(worker);
      this.summary = summary;
    });
  }

  /** One slice at a time, so that a quick slider leaves no queue behind. */
  private async fetch(worker: Workers): Promise<void> {
    const { axis, index } = this;
    this.isFetching = true;
    this.slice = await worker.run('sliceGrid', { axis, index }, {}).finally(() => (this.isFetching = false));
    if (axis === this.axis && index === this.index) return;
    this.onChange();
    return this.fetch(worker);
  }

  private async guarded(worker: Workers, work: (worker: Workers) => Promise<void>): Promise<void> {
    const problem = await work(worker).then(
      () => '',
      (thrown) => failureOf(thrown).message,
    );
    if (worker !== this.worker) return;
    Object.assign(this, { problem, loading: undefined });
    this.onChange();
  }
}
