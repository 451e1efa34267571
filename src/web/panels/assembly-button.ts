import type { Assembler } from '../assembler.js';
import { byId, setText } from '../dom.js';
import type { SettingsForm } from '../settings/form.js';

export const ACTIONS = { specimen: 'Pack', model: 'Build the model' };

/** Starts and cancels the job on all particles, which takes too long to start with every change of a setting. */
export class AssemblyButton {
  private readonly button = byId<HTMLButtonElement>('assemble');
  private readonly bar = byId<HTMLProgressElement>('assembly-progress');

  constructor(
    private readonly assembler: Assembler,
    form: SettingsForm,
  ) {
    this.button.addEventListener('click', () => {
      if (assembler.current?.work) assembler.cancel();
      else if (form.submit() && assembler.canStart) void assembler.start();
      this.update();
    });
  }

  update(): void {
    const { product, current, canStart } = this.assembler;
    this.button.hidden = !product;
    this.button.disabled = !canStart;
    if (product) setText(this.button, current?.work ? 'Cancel' : ACTIONS[product]);
    this.bar.hidden = !current?.work;
    if (current?.progress?.fraction) this.bar.value = current.progress.fraction;
    else this.bar.removeAttribute('value');
  }
}
