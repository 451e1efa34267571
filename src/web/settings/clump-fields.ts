import { DEFAULT_SPHERES, MATCHES, MOST_SPHERES, type ClumpOptions } from '../../clumps/options.js';
import { byId } from '../dom.js';
import { FieldSet, length, type Field } from './field-set.js';

const FIELDS = {
  kind: {
    label: 'Kind',
    help: "Overlapping spheres have the particle's volume; inside, they do not cross its surface; bonded ones only touch.",
    choices: ['overlapping', 'inside', 'bonded'],
  },
  sizeBy: {
    label: 'Size by',
    help: 'Chooses whether you give the number of spheres, or how well they must match the particle.',
    choices: ['sphere count', 'match'],
  },
  spheres: {
    label: 'Spheres',
    help: 'Each clump has at most this many spheres.',
    input: { type: 'number', min: 1, max: MOST_SPHERES },
  },
  match: {
    label: 'Match',
    help: 'Each clump gets about the fewest spheres that reach this intersection over union.',
    value: 0.95,
    input: { type: 'number', min: MATCHES[0], max: MATCHES[1], step: 'any', required: '' },
  },
  minRadius: {
    label: 'Min radius',
    help: "No sphere is smaller than this, since the smallest one sets a solver's time step.",
    ...length('none'),
  },
} as const satisfies Record<string, Field>;

/** The spheres of clumps. */
export class ClumpFields extends FieldSet<typeof FIELDS> {
  constructor() {
    super(byId('clump-fields'), FIELDS);
  }

  arrange(): void {
    const isBonded = this.choice('kind') === 'bonded';
    this.show('sizeBy', !isBonded);
    const byMatch = this.choice('sizeBy') === 'match';
    this.show('spheres', !byMatch);
    this.show('match', byMatch);
    this.control('spheres').setAttribute('placeholder', String(DEFAULT_SPHERES[isBonded ? 'bonded' : 'overlapping']));
  }

  read(): ClumpOptions {
    const kind = this.choice('kind');
    return {
      spheres: this.number('spheres'),
      match: this.number('match'),
      minRadius: this.number('minRadius'),
      ...(kind && { [kind]: true }),
    };
  }
}
