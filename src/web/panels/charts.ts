import type { Assembler } from '../assembler.js';
import { byId, changeDetector, create, oncePerFrame } from '../dom.js';
import type { Session } from '../session.js';
import { chartsOfAssembly, chartsOfEntry, chartsOfGrid } from '../sheets/charts.js';
import type { Slicer } from '../slicer.js';

/** In pixels. A narrower chart has no room for its ticks. */
const LEAST_WIDTH = 200;
const HEIGHT = 196;

/** The charts of what is in view, drawn at the size that they are shown at. */
export class Charts {
  private readonly box = byId('charts');
  private readonly changed = changeDetector();

  constructor(
    private readonly session: Session,
    private readonly assembler: Assembler,
    private readonly slicer: Slicer,
  ) {
    new ResizeObserver(oncePerFrame(() => this.update())).observe(this.box);
  }

  update(): void {
    const [grid, assembly, entry] = [this.slicer.summary, this.assembler.current?.result, this.session.selected];
    const room = Math.max(this.box.clientWidth, LEAST_WIDTH);
    if (!this.changed(grid ?? assembly ?? entry?.result, room)) return;
    const charts = grid
      ? chartsOfGrid(grid)
      : assembly
        ? chartsOfAssembly(assembly)
        : entry
          ? chartsOfEntry(entry)
          : [];
    // All in one row if they fit, or else in full rows.
    const columns = [charts.length, 2].find((count) => charts.length % count === 0 && count * LEAST_WIDTH <= room) ?? 1;
    this.box.style.setProperty('--columns', String(columns));
    const size = { width: Math.floor(room / columns), height: HEIGHT, themed: true };
    // A chart escapes all the text that it is given.
    this.box.replaceChildren(
      ...charts.map(({ help, draw }) =>
        Object.assign(create('div', 'explains'), { title: help, innerHTML: draw(size) }),
      ),
    );
  }
}
