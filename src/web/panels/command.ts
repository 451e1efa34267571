import { counted } from '../../mesh/wording.js';
import { commandOf, flagsOf, readingOf } from '../command-line.js';
import { byId, setText } from '../dom.js';
import { isFlat, type Entry, type Upload } from '../entry.js';
import type { Session } from '../session.js';
import { stemsOf } from '../summary.js';
import { filesOf } from '../uploads.js';
import type { Downloads } from './downloads.js';

interface Command {
  text: string;
  /** The files that it reads. */
  uploads: Upload[];
}

/** The flags for the particles of one file, once it has been read. */
function flagsFor(session: Session, upload: Upload): string[] | undefined {
  const entry = upload.entries.find(({ particle }) => particle);
  if (!entry) return undefined;
  const { split, segments: most } = session.settings;
  const { segments, ...options } = session.planOf(entry);
  return flagsOf({ ...readingOf(upload, split), ...options, maxSegments: segments && most });
}

/** For the selected file, and for all others that take the same flags. Segments are shared out within one file. */
function particleCommand(session: Session, selected: Entry, format: string): Command | undefined {
  const flags = flagsFor(session, selected.upload);
  if (!flags) return undefined;
  const isAlike = (upload: Upload) =>
    upload === selected.upload || (!isFlat(selected) && flagsFor(session, upload)?.join() === flags.join());
  const uploads = session.uploads.filter(isAlike);
  const isAlone = uploads.length === 1 && selected.upload.entries.length === 1;
  const text = isAlone
    ? commandOf('remesh', uploads, flags, `${stemsOf([selected]).get(selected)}-remeshed.${format}`)
    : commandOf('remesh', uploads, [...flags, '--format', format], 'meshes/');
  return { text, uploads };
}

/** Shows the command line that gives the same files. */
export class CommandPanel {
  private readonly box = byId<HTMLDetailsElement>('command-box');

  constructor(
    private readonly session: Session,
    private readonly downloads: Downloads,
  ) {
    this.box.addEventListener('toggle', () => this.update());
    byId('downloads').addEventListener('change', () => this.update());
    byId('copy-command').addEventListener('click', () => {
      getSelection()?.selectAllChildren(byId('command'));
      // Where the clipboard is not to be had, the selection is left for the user to copy.
      navigator.clipboard?.writeText(byId('command').textContent).catch(() => undefined);
    });
  }

  update(): void {
    if (!this.box.open) return;
    const { session } = this;
    const command = session.selected && particleCommand(session, session.selected, this.downloads.commandFormat);
    const others = session.uploads.length - (command?.uploads.length ?? 0);
    const rest = others > 0 ? ` It leaves out ${counted(others, 'file')}: select one for its own command.` : '';
    setText(byId('command'), command?.text ?? '');
    setText(byId('command-note'), command ? `Run it where your files are.${rest}` : 'It appears once a file is read.');
    byId('copy-command').hidden = !command;
    byId('save-example').hidden = !command?.uploads.some((upload) => filesOf(upload).length === 0);
  }
}
