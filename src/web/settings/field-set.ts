import { create, setText } from '../dom.js';

export interface Field {
  label: string;
  /** What it does, in a sentence. */
  help: string;
  /** They make it a menu, whose first value is the default unless `value` is given. */
  choices?: readonly string[];
  value?: string | number;
  /** The attributes of an input. */
  input?: Record<string, string | number>;
  /** What the two ends of a slider stand for. */
  ends?: [string, string];
  /** What to give instead, if this text will not do. It is not asked about an empty field. */
  check?(text: string): string | false;
}

type Control = HTMLInputElement | HTMLSelectElement;
type Choice<Of> = Of extends { choices: readonly (infer Value)[] } ? Value : never;

export const numbersIn = (text: string): number[] =>
  text
    .split(/[\s,;×x]+/)
    .filter(Boolean)
    .map(Number);

export const isPositive = (value: number): boolean => value > 0 && value < Infinity;

export const SWITCH = ['off', 'on'] as const;

/** The rest of a field for a length, which must be given unless a `placeholder` says what holds without it. */
export const length = (placeholder?: string): Pick<Field, 'input' | 'check'> => ({
  input: { type: 'number', step: 'any', ...(placeholder ? { placeholder } : { required: '' }) },
  check: (text) => !isPositive(Number(text)) && 'Give a positive number.',
});

function controlOf(name: string, { choices, value, input = {}, help }: Field): Control {
  const control = document.createElement(choices ? 'select' : 'input');
  control.append(...(choices ?? []).map((choice) => new Option(choice)));
  for (const [key, text] of Object.entries(input)) control.setAttribute(key, String(text));
  if (value !== undefined) control.value = String(value);
  return Object.assign(control, { name, ariaDescription: help });
}

function sliderParts(slider: Control, ends: string[]): HTMLElement[] {
  const [value, scale] = [create('span', 'value'), create('span', 'ends quiet')];
  const showValue = () => setText(value, Number(slider.value).toFixed(2));
  slider.addEventListener('input', showValue);
  showValue();
  scale.append(...ends.map((end) => create('span', '', end)));
  value.ariaHidden = 'true';
  return [value, slider, scale];
}

/** Some fields of the form, made from their table. A field that is disabled or empty reads as undefined. */
export class FieldSet<Fields extends Record<keyof Fields, Field>> {
  private readonly controls = new Map<keyof Fields, Control>();

  constructor(
    readonly box: HTMLElement,
    private readonly fields: Fields,
  ) {
    for (const [name, field] of Object.entries<Field>(fields)) {
      const control = controlOf(name, field);
      const parts = field.ends ? sliderParts(control, field.ends) : [control];
      box.append(Object.assign(create('label', 'explains', field.label, ...parts), { title: field.help }));
      this.controls.set(name as keyof Fields, control);
    }
  }

  control(name: keyof Fields): Control {
    return this.controls.get(name) as Control;
  }

  text(name: keyof Fields): string | undefined {
    const { disabled, value } = this.control(name);
    return (!disabled && value.trim()) || undefined;
  }

  number(name: keyof Fields): number | undefined {
    const text = this.text(name);
    return text === undefined ? text : Number(text);
  }

  /** Undefined for the default too. */
  choice<Name extends keyof Fields>(name: Name): Choice<Fields[Name]> | undefined {
    const { choices = [], value = choices[0] } = this.fields[name];
    return this.text(name) === value ? undefined : (this.text(name) as Choice<Fields[Name]>);
  }

  isOn(name: keyof Fields): true | undefined {
    return this.text(name) === 'on' || undefined;
  }

  /** A field that the other settings rule out is disabled, and so not read. One that no open particle uses is only hidden. */
  show(name: keyof Fields, enabled: boolean, used = true): void {
    const control = this.control(name);
    control.disabled = !enabled;
    (control.parentElement as HTMLElement).hidden = !enabled || (!used && control.validity.valid);
  }

  /** Marks the fields that are wrong, and says what is wrong with the first. */
  problem(): string | undefined {
    const problems = [...this.controls].flatMap(([name, control]) => {
      const [{ label, check }, text] = [this.fields[name], this.text(name)];
      control.setCustomValidity((text !== undefined && check?.(text)) || '');
      return control.checkValidity() ? [] : `${label}: ${control.validationMessage}`;
    });
    return problems[0];
  }

  /** Whether a message speaks of one of these fields. */
  isNamedIn(message: string): boolean {
    return Object.values<Field>(this.fields).some(({ label }) => message.includes(`“${label}`));
  }
}
