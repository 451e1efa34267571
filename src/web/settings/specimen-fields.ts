import type { Vector3 } from '../../core/geometry.js';
import type { Container } from '../../core/specimen.js';
import { MOST_PACKED_FACES, PACK_DEFAULTS } from '../../packing/options.js';
import { byId } from '../dom.js';
import type { SpecimenPlan } from '../tasks/assemble.js';
import { FieldSet, isPositive, length, numbersIn, SWITCH, type Field } from './field-set.js';
import { FACE_COUNT } from './mesh-fields.js';

const areLengths = (text: string, count: number) =>
  numbersIn(text).length === count && numbersIn(text).every(isPositive);

// The first values make a few hundred stones, in a second or two.
const FIELDS = {
  container: {
    label: 'Container',
    help: 'In a periodic box, particles may cross the sides and go on at the opposite ones.',
    choices: ['box', 'periodic box', 'cylinder'],
  },
  sides: {
    label: 'Sides',
    help: 'The lengths of the box along x, y and z, in the units of the sieve sizes.',
    value: '50, 50, 50',
    input: { required: '' },
    check: (text) => !areLengths(text, 3) && 'Give three positive numbers.',
  },
  diameter: {
    label: 'Diameter',
    help: 'The diameter of the cylinder, which stands on the z axis.',
    value: 50,
    ...length(),
  },
  height: { label: 'Height', help: 'The height of the cylinder, from z = 0.', value: 100, ...length() },
  grading: {
    label: 'Grading',
    help: "The particles are scaled to Fuller's curve or to your sieve analysis, or keep the size that they have.",
    choices: ["Fuller's curve", 'sieve table', 'own sizes'],
  },
  sieves: {
    label: 'Sieve sizes',
    help: 'The smallest and the largest square opening that a particle just passes.',
    value: '4, 16',
    input: { required: '' },
    check: (text) =>
      !(areLengths(text, 2) && numbersIn(text)[0] <= numbersIn(text)[1]) && 'Give the least and the greatest size.',
  },
  table: {
    label: 'Sieve table',
    help: 'A CSV file with the size of each sieve and the percentage that passes it or stays on it.',
    input: { type: 'file', required: '' },
  },
  minSize: {
    label: 'Min size',
    help: 'The part of the grading that is finer than this is left out.',
    ...length('none'),
  },
  fraction: {
    label: 'Fraction',
    help: 'The particles fill this share of the container; with their own sizes and no fraction, each is packed once.',
    value: 0.4,
    input: { type: 'number', step: 'any' },
    check: (text) => !(Number(text) > 0 && Number(text) < 1) && 'Give a number between 0 and 1.',
  },
  gap: {
    label: 'Gap',
    help: 'This distance is kept between particles, and to the walls.',
    input: { type: 'number', min: 0, step: 'any', placeholder: PACK_DEFAULTS.gap },
  },
  faces: {
    label: 'Faces',
    help: 'Each packed particle has this many triangles.',
    input: { ...FACE_COUNT, max: MOST_PACKED_FACES, placeholder: PACK_DEFAULTS.faces },
  },
  generate: {
    label: 'Generate',
    help: 'Makes each particle a new one like those that are open, which takes much longer than copying them.',
    choices: SWITCH,
  },
  seed: {
    label: 'Seed',
    help: 'The same seed gives the same specimen, and another gives another.',
    input: { type: 'number', min: 0, max: 0xffff_ffff, placeholder: PACK_DEFAULTS.seed },
  },
} as const satisfies Record<string, Field>;

/** The container and the mix of a specimen. */
export class SpecimenFields extends FieldSet<typeof FIELDS> {
  constructor() {
    super(byId('specimen-fields'), FIELDS);
  }

  arrange(): void {
    const [isRound, grading] = [this.choice('container') === 'cylinder', this.choice('grading')];
    this.show('sides', !isRound);
    for (const name of ['diameter', 'height'] as const) this.show(name, isRound);
    this.show('sieves', !grading);
    for (const name of ['table', 'minSize'] as const) this.show(name, grading === 'sieve table');
    this.control('fraction').required = grading !== 'own sizes';
  }

  read(): SpecimenPlan {
    const [min, max] = numbersIn(this.text('sieves') ?? '');
    const grading = this.choice('grading');
    return {
      container: this.container(),
      grading: grading ? undefined : { kind: 'fuller', min, max },
      table: grading === 'sieve table' ? (this.control('table') as HTMLInputElement).files?.[0] : undefined,
      keepSize: grading === 'own sizes' || undefined,
      minSize: this.number('minSize'),
      fraction: this.number('fraction'),
      gap: this.number('gap'),
      faces: this.number('faces'),
      generate: this.isOn('generate'),
      seed: this.number('seed'),
    };
  }

  private container(): Container {
    const kind = this.choice('container');
    if (kind === 'cylinder')
      return { kind, diameter: Number(this.text('diameter')), height: Number(this.text('height')) };
    return { kind: 'box', size: numbersIn(this.text('sides') ?? '') as Vector3, periodic: kind === 'periodic box' };
  }
}
