import { CHOICES } from '../../core/options.js';
import { CAVITIES } from '../../microstructure/model/options.js';
import { byId } from '../dom.js';
import type { ModelPlan } from '../tasks/assemble.js';
import { FieldSet, length, type Field } from './field-set.js';

const FIELDS = {
  edgeLength: {
    label: 'Edge length',
    help: 'All particles get edges of about this length, which sets the size of the elements.',
    ...length('automatic'),
  },
  gap: {
    label: 'Gap',
    help: 'Particles that touch are moved this far apart, so that elements fit between them.',
    ...length('automatic'),
  },
  margin: {
    label: 'Margin',
    help: 'Embeds the sample in this much pure matrix.',
    input: { type: 'number', min: 0, step: 'any', placeholder: 'automatic' },
  },
  itz: {
    label: 'ITZ',
    help: 'Gives each particle a shell of this thickness, the interfacial transition zone, which is shown in blue.',
    ...length('none'),
  },
  bodies: {
    label: 'Bodies',
    help: 'A model takes all bodies, since dropping specks changes the shares of its phases.',
    choices: CHOICES.bodies,
    value: 'all',
  },
  cavities: {
    label: 'Cavities',
    help: 'Voids in particles are filled, kept as a region of pores, or left empty of elements.',
    choices: CAVITIES,
    value: 'keep',
  },
} as const satisfies Record<string, Field>;

/** The sizes of a model of particles in a matrix, and what it keeps. */
export class ModelFields extends FieldSet<typeof FIELDS> {
  constructor() {
    super(byId('model-fields'), FIELDS);
  }

  read(): ModelPlan {
    return {
      edgeLength: this.number('edgeLength'),
      gap: this.number('gap'),
      margin: this.number('margin'),
      itz: this.number('itz'),
      bodies: this.choice('bodies'),
      cavities: this.choice('cavities'),
    };
  }
}
