import { counted } from '../../mesh/wording.js';
import { commandFor } from '../commands.js';
import { byId, changeDetector, create, setText } from '../dom.js';
import type { Session } from '../session.js';
import { filesOf } from '../uploads.js';
import type { Downloads } from './downloads.js';

/** Shows the command line that gives the same files. */
export class CommandPanel {
  private readonly box = byId<HTMLDetailsElement>('command-box');
  private readonly changed = changeDetector();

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
    const command = commandFor(session, this.downloads.commandFormat);
    const others = session.uploads.length - (command?.uploads.length ?? 0);
    const rest = others > 0 ? ` It leaves out ${counted(others, 'file')}: select one for its own command.` : '';
    // A line breaks between words, and not at a flag's hyphens.
    const words = command?.words ?? [];
    if (this.changed(words.join(' ')))
      byId('command').replaceChildren(...words.flatMap((word) => [' ', create('span', '', word)]).slice(1));
    setText(
      byId('command-note'),
      command ? `Run it where your files are.${rest} ${command.caveat ?? ''}` : 'It appears once a file is read.',
    );
    byId('copy-command').hidden = !command;
    byId('save-example').hidden = !command?.uploads.some((upload) => filesOf(upload).length === 0);
  }
}
