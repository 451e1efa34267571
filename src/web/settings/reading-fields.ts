import { DEFAULTS } from '../../core/options.js';
import { parseRawLayout, RAW_LAYOUT_FORM } from '../../formats/grids/raw-layout.js';
import { byId, create } from '../dom.js';
import { isAssembly, type Product, type Settings } from '../plan.js';
import { FieldSet, isPositive, numbersIn, SWITCH, type Field } from './field-set.js';
import { menuOf, type Kinds } from './mesh-fields.js';

const thresholdOf = (text: string) => (text.toLowerCase() === 'auto' ? 'auto' : Number(text.replace(',', '.')));
const isSpacing = (sizes: number[]) => sizes.length > 0 && sizes.length <= 3 && sizes.every(isPositive);

const FIELDS = {
  surface: {
    label: 'Surface',
    help: 'Closed fills every hole; open keeps the longest boundary as a rim, and reads an image as heights.',
    ...menuOf('surface'),
  },
  bodies: {
    label: 'Bodies',
    help: 'Chooses which bodies of a file are taken; auto drops specks under 1% of the largest.',
    ...menuOf('bodies'),
  },
  cavities: {
    label: 'Cavities',
    help: 'Voids inside a particle are filled, or kept as particles of their own.',
    ...menuOf('cavities'),
  },
  handles: {
    label: 'Handles',
    help: 'A handle is a tunnel through the particle; auto keeps those that are wide enough to resolve.',
    ...menuOf('handles'),
  },
  holes: {
    label: 'Holes',
    help: 'A hole is a gap in the scanned surface; auto fills the small ones and keeps the large ones as rims.',
    ...menuOf('holes'),
  },
  sharp: {
    label: 'Sharp edges',
    help: 'Auto keeps the edges of the input that are sharp at the scale of the mesh.',
    ...menuOf('sharp'),
  },
  threshold: {
    label: 'Threshold',
    help: 'Grey values from this one up are solid; auto finds the level between two phases.',
    input: { placeholder: 'a number, or auto' },
    check: (text) => thresholdOf(text) !== 'auto' && !Number.isFinite(thresholdOf(text)) && 'Give a number, or auto.',
  },
  background: {
    label: 'Background',
    help: 'This label is no particle; without one it is 0, or the value that surrounds the rest.',
    input: { type: 'number', step: 'any', placeholder: 'automatic' },
  },
  separate: { label: 'Separate', help: 'Parts grains that touch, at the necks between them.', choices: SWITCH },
  readiness: {
    label: 'Readiness',
    help: 'At 0 only the narrowest necks are parted, and at 1 any waist is.',
    value: DEFAULTS.separate,
    input: { type: 'number', min: 0, max: 1, step: 'any', required: '' },
  },
  stack: { label: 'Stack', help: 'Takes numbered images as the slices of one volume.', choices: SWITCH },
  raw: {
    label: 'Raw',
    help: 'Gives the size and the number type of a file that has no header.',
    input: { placeholder: '512,512,300:uint16' },
    check: (text) => !parseRawLayout(text) && `Give ${RAW_LAYOUT_FORM}`,
  },
  spacing: {
    label: 'Spacing',
    help: 'Gives the size of a voxel or a pixel, as one number or as one for each axis.',
    input: { placeholder: "the file's" },
    check: (text) => !isSpacing(numbersIn(text)) && 'Give one positive number, or one for each axis.',
  },
  solid: {
    label: 'Solid side',
    help: 'Says whether the particles are the bright or the dark side of the data.',
    choices: ['auto', 'bright', 'dark'],
  },
} as const satisfies Record<string, Field>;

/** How files are read, divided and repaired. */
export class ReadingFields extends FieldSet<typeof FIELDS> {
  constructor() {
    super(byId('reading'), FIELDS);
    this.control('threshold').parentElement?.before(create('p', 'quiet', 'For volumes and images:'));
  }

  arrange(product: Product, { surfaces }: Kinds): void {
    this.show('readiness', this.isOn('separate') ?? false);
    this.show('surface', !isAssembly(product));
    this.show('handles', !isAssembly(product), surfaces);
    for (const name of ['holes', 'sharp'] as const) this.show(name, product === 'mesh', surfaces);
    for (const name of ['bodies', 'cavities'] as const) this.show(name, product !== 'model');
  }

  read(): Pick<Settings, 'stack' | 'split' | 'fit'> {
    const [threshold, solid] = [this.text('threshold'), this.choice('solid')];
    const spacing = numbersIn(this.text('spacing') ?? '');
    return {
      stack: this.isOn('stack'),
      split: {
        bodies: this.choice('bodies'),
        cavities: this.choice('cavities'),
        threshold: threshold === undefined ? undefined : thresholdOf(threshold),
        background: this.number('background'),
        separate: this.number('readiness'),
        heights: this.choice('surface') === 'open' || undefined,
        raw: parseRawLayout(this.text('raw') ?? ''),
        spacing: spacing.length > 1 ? spacing : spacing.at(0),
        invert: solid && solid === 'dark',
      },
      fit: {
        surface: this.choice('surface'),
        handles: this.choice('handles'),
        holes: this.choice('holes'),
        sharp: this.choice('sharp'),
      },
    };
  }
}
