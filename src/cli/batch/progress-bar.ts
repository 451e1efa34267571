import { SingleBar } from 'cli-progress';
import { MILLISECONDS_BETWEEN_LOG_LINES, note } from '../terminal.js';
import { duration, whole } from '../../summary/text.js';

const BAR_WIDTH = 28;

/** How far a batch is and how long it will take, on stderr: a bar on a terminal, and lines in a log. */
export class ProgressBar {
  private readonly started = performance.now();
  private readonly bar?: SingleBar;
  private lastLogged = this.started;
  private readonly counts = { done: 0, kept: 0, failed: 0 };

  constructor(private readonly expected: () => number) {
    if (!process.stderr.isTTY) return;
    this.bar = new SingleBar({
      format: '{bar} {status}',
      barsize: BAR_WIDTH,
      barCompleteChar: '█',
      barIncompleteChar: '░',
      clearOnComplete: true,
      // Cuts the line where the default switches the terminal's wrapping off, which a kill would leave so.
      linewrap: true,
    });
    this.bar.start(expected(), 0, { status: this.status() });
  }

  private get finished(): number {
    return this.counts.done + this.counts.kept + this.counts.failed;
  }

  private status(): string {
    const { done, failed } = this.counts;
    const parts = [`${whole(this.finished)} of ${whole(this.expected())}`];
    if (failed > 0) parts.push(`${whole(failed)} failed`);
    // Results that are kept take no time, and say nothing about the rest.
    const secondsEach = (performance.now() - this.started) / 1000 / (done + failed);
    if (done > 0) parts.push(`${duration(Math.ceil(secondsEach * (this.expected() - this.finished)))} left`);
    return parts.join(', ');
  }

  advance(how: keyof ProgressBar['counts']): void {
    this.counts[how]++;
    if (this.bar) {
      this.bar.setTotal(this.expected());
      this.bar.update(this.finished, { status: this.status() });
    } else if (performance.now() - this.lastLogged > MILLISECONDS_BETWEEN_LOG_LINES) {
      this.lastLogged = performance.now();
      note(this.status());
    }
  }

  stop(): void {
    this.bar?.stop();
  }
}
