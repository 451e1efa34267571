import { toRemeshError } from '../core/errors.js';
import type { Progress } from '../core/options.js';
import { isPending, titleOf } from './entry.js';
import { isAssembly } from './plan.js';
import type { Session } from './session.js';
import { stemsOf } from './summary.js';
import type { Assembly } from './tasks/assemble.js';
import type { Workers } from './workers.js';

interface Attempt {
  /** The particles and the settings that it is for. */
  request: string;
  work?: AbortController;
  progress?: Progress;
  result?: Assembly;
  problem?: string;
}

/** The one job that takes all particles: packing them, or building their model. It knows nothing of the document. */
export class Assembler {
  private last?: Attempt;

  constructor(
    private readonly session: Session,
    private readonly workers: Workers,
    private readonly onChange: () => void,
  ) {}

  /** What is to be made, if it is one thing of all particles. */
  get product(): 'specimen' | 'model' | undefined {
    const { product } = this.session.settings;
    return isAssembly(product) ? product : undefined;
  }

  /** The attempt that answers the particles and the settings as they are. */
  get current(): Attempt | undefined {
    return this.product && this.last?.request === this.request ? this.last : undefined;
  }

  get canStart(): boolean {
    const { entries } = this.session;
    return (
      entries.some(({ particle }) => particle) &&
      !entries.some((entry) => isPending(entry) || entry.status === 'cancelled')
    );
  }

  async start(): Promise<void> {
    this.cancel();
    const work = new AbortController();
    const attempt: Attempt = (this.last = { request: this.request, work });
    const onProgress = (progress: Progress) => {
      attempt.progress = progress;
      this.onChange();
    };
    try {
      attempt.result = await this.run({ signals: [work.signal], onProgress });
    } catch (thrown) {
      if (!work.signal.aborted) attempt.problem = toRemeshError(thrown).message;
    }
    attempt.work = undefined;
    this.onChange();
  }

  cancel(): void {
    this.last?.work?.abort();
    this.onChange();
  }

  /** Stops work that is no longer wanted. */
  update(): void {
    if (!this.current) this.last?.work?.abort();
  }

  private get request(): string {
    const { revision, settings } = this.session;
    const table = settings.specimen.table;
    return JSON.stringify([revision, this.product && settings[this.product], table?.name, table?.lastModified]);
  }

  private async run(supervision: Parameters<Workers['run']>[3]): Promise<Assembly> {
    const { session, workers } = this;
    const { specimen, model, split } = session.settings;
    if (this.product === 'model') {
      const files = session.uploads.map((upload) => ({
        path: [...upload.folders, upload.name],
        opening: session.openingOf(upload)[0],
      }));
      return workers.run('model', files, { ...model, split }, supervision);
    }
    const particles = [...stemsOf(session.entries)].flatMap(([{ particle }, name]) =>
      particle ? { ...particle, name } : [],
    );
    const unread = session.entries.filter(({ status }) => status === 'failed');
    const packed = await workers.run('pack', particles, specimen, supervision);
    packed.report.warnings.unshift(...unread.map((entry) => `${titleOf(entry)} is left out. ${entry.message}`));
    return packed;
  }
}
