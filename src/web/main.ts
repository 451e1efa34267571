// The page's entry: it joins the work to the panels that show and steer it.
import { Assembler } from './assembler.js';
import { byId, oncePerFrame } from './dom.js';
import { AssemblyButton } from './panels/assembly-button.js';
import { Charts } from './panels/charts.js';
import { CommandPanel } from './panels/command.js';
import { Downloads } from './panels/downloads.js';
import { Figures } from './panels/figures.js';
import { watchForFiles } from './panels/file-picker.js';
import { ParticleList } from './panels/particle-list.js';
import { Session } from './session.js';
import { SettingsForm } from './settings/form.js';
import { Slicer } from './slicer.js';
import { SliceControls } from './view/slice-controls.js';
import { Viewer } from './view/viewer.js';
import { createWorkers } from './workers.js';

const redraw = oncePerFrame(() => {
  form.update(session.entries, session.selected);
  for (const part of parts) part.update();
});

const workers = createWorkers();
const form: SettingsForm = new SettingsForm((settings) => session.apply(settings));
const session: Session = new Session(workers, form.read(), redraw);
session.showExample();

const assembler = new Assembler(session, workers, redraw);
const slicer = new Slicer(session, redraw);
const sliceControls = new SliceControls(session, slicer, (text) => form.setThreshold(text), redraw);
// Drawing has a worker of its own, so that it never waits for a batch.
const viewer = new Viewer({ session, assembler, slicer }, sliceControls, createWorkers(1), redraw);
const downloads = new Downloads(session, assembler);
// Each may depend on those before it: the list says that all is done only once the viewer has drawn it.
const parts = [
  assembler,
  sliceControls,
  viewer,
  new ParticleList(session, viewer),
  new AssemblyButton(assembler, form),
  new Figures(session, assembler),
  new Charts(session, assembler, slicer),
  downloads,
  new CommandPanel(session, downloads),
];

watchForFiles(session);
byId('example').addEventListener('click', () => session.showExample());
byId('clear').addEventListener('click', () => session.clear());
