// The page's entry: it joins the session to the panels that show and steer it.
import { byId, oncePerFrame } from './dom.js';
import { Charts } from './panels/charts.js';
import { CommandPanel } from './panels/command.js';
import { Downloads } from './panels/downloads.js';
import { Figures } from './panels/figures.js';
import { watchForFiles } from './panels/file-picker.js';
import { ParticleList } from './panels/particle-list.js';
import { Session } from './session.js';
import { SettingsForm } from './settings/form.js';
import { Viewer } from './view/viewer.js';
import { createWorkers } from './workers.js';

const redraw = oncePerFrame(() => {
  form.update(session.entries, session.selected);
  for (const panel of panels) panel.update();
  charts.update(session.selected);
});

const form: SettingsForm = new SettingsForm((settings) => session.apply(settings));
const session: Session = new Session(createWorkers(), form.read(), redraw);
session.showExample();

// Drawing and saving have a worker of their own, so that they never wait for a batch.
const assistant = createWorkers(1);
const viewer = new Viewer(session, assistant, redraw);
const downloads = new Downloads(session, assistant);
// The list comes after the viewer, as it says that all is done only once that is on screen.
const panels = [
  viewer,
  new ParticleList(session, viewer),
  new Figures(session),
  downloads,
  new CommandPanel(session, downloads),
];
const charts = new Charts();

watchForFiles(session);
byId('example').addEventListener('click', () => session.showExample());
byId('clear').addEventListener('click', () => session.clear());
