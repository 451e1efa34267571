import { capitalised } from '../../core/terms.js';
import { progressText } from '../../summary/progress-text.js';
import type { Assembler } from '../assembler.js';
import { byId, changeDetector, create, setText } from '../dom.js';
import { isClump, isPending, titleOf, type Entry } from '../entry.js';
import { EXPLANATIONS } from '../explanations.js';
import type { Session } from '../session.js';
import { assemblySheet } from '../sheets/assembly-sheet.js';
import { clumpSheet } from '../sheets/clump-sheet.js';
import { meshSheet } from '../sheets/mesh-sheet.js';
import type { Row, Sheet } from '../sheets/sheet.js';
import { whole } from '../wording.js';
import { ACTIONS } from './assembly-button.js';

/** The rest of a longer list is folded away. */
const MOST_NOTES = 12;

/** A row of figures, and the row that explains it. */
function tableRows([label, ...texts]: Row, columns: number): HTMLElement[] {
  const cells = texts.map((text) => Object.assign(create('td', '', text), { colSpan: columns / texts.length }));
  const row = create('tr', '', Object.assign(create('th', '', label), { scope: 'row' }), ...cells);
  row.title = EXPLANATIONS[label];
  return [row, create('tr', 'help', Object.assign(create('td', '', row.title), { colSpan: columns + 1 }))];
}

function noteList(heading: string, className: string, messages: string[]): HTMLElement[] {
  if (messages.length === 0) return [];
  const [first, rest] = [messages.slice(0, MOST_NOTES), messages.slice(MOST_NOTES)];
  const list = (some: string[]) => create('ul', className, ...some.map((message) => create('li', '', message)));
  const more =
    rest.length > 0
      ? [create('details', '', create('summary', 'quiet', `${whole(rest.length)} more`), list(rest))]
      : [];
  return [create('h3', className, heading), list(first), ...more];
}

function showSheet(sheet?: Sheet): void {
  byId('quality').hidden = !sheet;
  byId('shape').hidden = !sheet?.descriptors;
  if (!sheet) return;
  const { heading, columns, rows, warnings, notes, descriptors = [] } = sheet;
  setText(byId('quality-heading'), heading);
  const head = columns ? [create('tr', '', ...['', ...columns].map((text) => create('th', '', text)))] : [];
  byId('figures').replaceChildren(...head, ...rows.flatMap((row) => tableRows(row, 2)));
  byId('notes').replaceChildren(
    ...noteList('Warnings', 'warned', warnings),
    ...Object.entries(notes).flatMap(([title, messages]) => noteList(title, '', messages)),
  );
  byId('descriptors').replaceChildren(...descriptors.flatMap((row) => tableRows(row, 1)));
}

function sheetOf(entry: Entry): Sheet | undefined {
  const { result } = entry;
  return result && (isClump(result) ? clumpSheet(result) : meshSheet(entry, result));
}

function stateOf({ status, particle, progress }: Entry): string {
  if (status === 'done') return '';
  if (status !== 'working') return capitalised(status);
  if (!progress) return particle ? 'Starting…' : 'Reading…';
  return progressText(progress);
}

function stateOfAssembly({ product, current, canStart }: Assembler): string | undefined {
  if (current?.work) return current.progress ? progressText(current.progress) : 'Starting…';
  if (current?.result) return '';
  return product && canStart ? `Press “${ACTIONS[product]}”.` : undefined;
}

/** All that the page says in words and numbers of the selected particle, or of what was made of them all. */
export class Figures {
  private readonly resultChanged = changeDetector();

  constructor(
    private readonly session: Session,
    private readonly assembler: Assembler,
  ) {}

  update(): void {
    const entry = this.session.selected;
    const { product, current } = this.assembler;
    const assembly = current?.result;
    setText(byId('title'), assembly ? `The ${product}` : entry ? titleOf(entry) : 'Open a file, or the example');
    setText(byId('state'), stateOfAssembly(this.assembler) ?? (entry ? stateOf(entry) : ''));
    setText(byId('problem'), current?.problem ?? (entry?.message ? `${titleOf(entry)}: ${entry.message}` : ''));
    document.body.classList.toggle('stale', entry !== undefined && (isPending(entry) || entry.status === 'cancelled'));
    if (!this.resultChanged(assembly ?? entry?.result)) return;
    showSheet(assembly ? assemblySheet(assembly) : entry && sheetOf(entry));
  }
}
