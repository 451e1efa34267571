import { byId, changeDetector, create, setText } from '../dom.js';
import { isPending, isWarned, titleOf, type Entry, type Status } from '../entry.js';
import { isAssembly } from '../plan.js';
import type { Session } from '../session.js';
import { colourOfParticle } from '../view/colour-scales.js';
import { whole } from '../wording.js';

const ROW_PIXELS = 25;
const ROWS_PER_PAGE = 10;
const STEPS: Record<string, number | undefined> = {
  ArrowUp: -1,
  ArrowDown: 1,
  PageUp: -ROWS_PER_PAGE,
  PageDown: ROWS_PER_PAGE,
  Home: -Infinity,
  End: Infinity,
};

/** What a row says of its particle, and the class that colours it. */
function stateOf(entry: Entry): [text: string, className: string] {
  const { status, particle, progress } = entry;
  if (status === 'working') return [particle ? (progress?.phase ?? 'starting') : 'reading', status];
  return isWarned(entry) ? ['warning', 'warned'] : [status, status];
}

/** The list of particles, their tally and progress, and the button that stops or resumes the work. */
export class ParticleList {
  private readonly list = byId('list');
  private readonly cancel = byId('cancel');
  private readonly filter = byId<HTMLSelectElement>('filter');
  private readonly rows = new WeakMap<Entry, HTMLElement>();
  private readonly selectionChanged = changeDetector();
  private readonly filterChanged = changeDetector();
  private readonly rowsChanged = changeDetector();
  private rowsMade = 0;

  constructor(
    private readonly session: Session,
    private readonly viewer: { busy: boolean },
  ) {
    this.cancel.addEventListener('click', () =>
      session.entries.some(isPending) ? session.cancel() : session.resume(),
    );
    this.filter.addEventListener('change', () => session.filterBy(this.filter.value as Session['filter']));
    this.list.style.setProperty('--row', `${ROW_PIXELS}px`);
    this.list.addEventListener('scroll', () => this.showRows());
    this.list.addEventListener('keydown', (event) => {
      const { listed, selected } = session;
      const step = STEPS[event.key];
      if (step === undefined || !selected || listed.length === 0) return;
      event.preventDefault();
      session.select(listed[Math.min(Math.max(listed.indexOf(selected) + step, 0), listed.length - 1)]);
    });
  }

  update(): void {
    const { entries, listed, selected, filter } = this.session;
    if (this.filterChanged(filter)) this.filter.value = filter;
    byId('filter-field').hidden = entries.length < 2 && filter === 'all';
    this.list.hidden = listed.length === 0;
    this.list.style.setProperty('--rows', String(listed.length));
    if (this.selectionChanged(selected, filter) && selected) {
      const top = ROW_PIXELS * listed.indexOf(selected);
      this.list.scrollTop = Math.min(top, Math.max(this.list.scrollTop, top + ROW_PIXELS - this.list.clientHeight));
      this.list.setAttribute('aria-activedescendant', this.rowOf(selected).id);
    }
    this.showRows();
    this.showTally(entries);
  }

  /** Only the rows near the view and the selected one are in the document: thousands would slow every frame. */
  private showRows(): void {
    const { entries, listed, selected } = this.session;
    const [first, last] = [0, innerHeight].map((depth) => (this.list.scrollTop + depth) / ROW_PIXELS);
    const rows = listed.flatMap((entry, index) => {
      if (entry !== selected && (index < first - ROWS_PER_PAGE || index > last)) return [];
      const row = this.rowOf(entry);
      row.style.top = `${ROW_PIXELS * index}px`;
      Object.assign(row, { ariaSelected: entry === selected, ariaPosInSet: index + 1, ariaSetSize: listed.length });
      row.style.setProperty('--colour', colourOfParticle(entries.indexOf(entry)));
      const [text, className] = stateOf(entry);
      const state = row.lastElementChild as Element;
      if (state.textContent !== text) Object.assign(state, { textContent: text, className });
      return row;
    });
    if (this.rowsChanged(...rows)) this.list.replaceChildren(...rows);
  }

  private rowOf(entry: Entry): HTMLElement {
    const known = this.rows.get(entry);
    if (known) return known;
    const part = create('span', 'part', entry.name && ` › ${entry.name}`);
    const row = create(
      'li',
      '',
      create('span', 'name', create('span', 'file', entry.upload.name), part),
      create('span', ''),
    );
    Object.assign(row, { id: `row-${this.rowsMade++}`, role: 'option', title: titleOf(entry) });
    row.addEventListener('click', () => this.session.select(entry));
    this.rows.set(entry, row);
    return row;
  }

  private showTally(entries: Entry[]): void {
    const count = (wanted: Status) => entries.filter(({ status }) => status === wanted).length;
    const pending = entries.filter(isPending).length;
    const others = (['failed', 'skipped', 'cancelled'] as const).filter((status) => count(status) > 0);
    const goal = isAssembly(this.session.settings.product) ? 'read' : 'done';
    const isDrawing = pending === 0 && count(goal) > 0 && this.viewer.busy;
    const parts = [
      isDrawing ? 'Drawing…' : `${whole(count(goal))} of ${whole(entries.length)} ${goal}`,
      ...others.map((status) => `${whole(count(status))} ${status}`),
    ];
    if (this.session.filter !== 'all') parts.push(`${whole(this.session.listed.length)} shown`);
    setText(byId('tally'), entries.length > 0 ? parts.join(', ') : 'No file is open.');
    setText(this.cancel, pending > 0 ? 'Cancel' : 'Resume');
    this.cancel.hidden = pending + count('cancelled') === 0;
    const bar = byId<HTMLProgressElement>('progress');
    bar.hidden = pending === 0;
    if (entries.length > 1) bar.value = 1 - pending / entries.length;
    else bar.removeAttribute('value');
    document.body.dataset.state = pending > 0 || isDrawing ? 'working' : 'idle';
  }
}
