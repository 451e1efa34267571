import { CHOICES, DEFAULTS, LEAST_FACES, MOST_DEGREE, MOST_FACES } from '../../core/options.js';
import { edgeLengthOf } from '../../mesh/quality.js';
import { LEAST_SEGMENTS } from '../../remesh/segment-counts.js';
import { byId } from '../dom.js';
import type { Settings } from '../plan.js';
import type { Meshed } from '../tasks/mesh.js';
import { FieldSet, length, type Field } from './field-set.js';

export const menuOf = <Name extends keyof typeof CHOICES & keyof typeof DEFAULTS>(name: Name) => ({
  choices: CHOICES[name],
  value: DEFAULTS[name],
});

export const FACE_COUNT = { type: 'number', step: 2, min: LEAST_FACES, max: MOST_FACES };

const FIELDS = {
  sizeBy: {
    label: 'Size by',
    help: 'Chooses what sets the fineness of the mesh: a count, the length of its edges, or how near it must stay.',
    choices: ['element count', 'edge length', 'tolerance'],
  },
  faces: {
    label: 'Faces',
    help: 'Each surface gets exactly this many triangles.',
    value: DEFAULTS.faces,
    input: { ...FACE_COUNT, required: '' },
  },
  segments: {
    label: 'Most segments',
    help: 'The longest outline of a file gets this many segments, and the others get fewer in proportion.',
    value: DEFAULTS.segments,
    input: { type: 'number', min: LEAST_SEGMENTS, required: '' },
  },
  edgeLength: {
    label: 'Edge length',
    help: 'All particles get edges of about this length, in the units of the input.',
    ...length(),
  },
  tolerance: {
    label: 'Tolerance',
    help: 'Each surface gets about the fewest faces that stay this near to the input, in its units.',
    ...length(),
  },
  degree: {
    label: 'Degree',
    help: 'The harmonic series stops at this degree, so a low one smooths the particle.',
    input: { type: 'number', min: 1, max: MOST_DEGREE, placeholder: 'automatic' },
  },
  scheme: {
    label: 'Scheme',
    help: 'Polished gives the best triangles; the other two are the diffusion of the paper alone.',
    ...menuOf('scheme'),
  },
  balance: {
    label: 'Balance',
    help: 'Trades triangles of equal area against triangles with good angles.',
    value: DEFAULTS.balance,
    input: { type: 'range', min: 0, max: 1, step: 0.05 },
    ends: ['equal areas', 'best angles'],
  },
  sizing: {
    label: 'Sizing',
    help: 'Uniform makes all faces one size; curvature puts smaller ones where the surface bends.',
    ...menuOf('sizing'),
  },
  connectivity: {
    label: 'Connectivity',
    help: 'Fixed gives all particles the same triangles, so that only their vertices differ.',
    ...menuOf('connectivity'),
  },
} as const satisfies Record<string, Field>;

/** Which kinds of particle are open. */
export interface Kinds {
  surfaces: boolean;
  outlines: boolean;
}

const LENGTHS = ['edgeLength', 'tolerance'] as const;

/** The size and the scheme of meshes. */
export class MeshFields extends FieldSet<typeof FIELDS> {
  /** Of the mesh on screen, for first values that suit its units. */
  private lengths: Partial<Record<(typeof LENGTHS)[number], number>> = {};

  constructor() {
    super(byId('mesh-fields'), FIELDS);
    this.control('sizeBy').addEventListener('change', () => {
      for (const name of LENGTHS) this.control(name).value = this.lengths[name]?.toPrecision(2) ?? '';
    });
  }

  suggestFrom(report: Meshed['report']): void {
    if ('distance' in report) {
      const { after, distance } = report;
      this.lengths = { edgeLength: edgeLengthOf(after.area, after.faces), tolerance: distance.max * distance.diagonal };
    } else this.lengths = { edgeLength: report.after.length / report.after.segments };
  }

  arrange({ surfaces, outlines }: Kinds): void {
    const sizeBy = this.choice('sizeBy');
    this.show('faces', !sizeBy, surfaces);
    this.show('segments', sizeBy !== 'edge length', outlines);
    this.show('edgeLength', sizeBy === 'edge length');
    this.show('tolerance', sizeBy === 'tolerance');
    for (const name of ['scheme', 'sizing'] as const) this.show(name, true, surfaces);
    for (const name of ['balance', 'connectivity'] as const) this.show(name, !this.choice('scheme'), surfaces);
  }

  read(): Pick<Settings, 'surface' | 'segments' | 'edgeLength' | 'degree'> {
    const balance = this.number('balance');
    return {
      surface: {
        faces: this.number('faces'),
        tolerance: this.number('tolerance'),
        scheme: this.choice('scheme'),
        balance: balance === DEFAULTS.balance ? undefined : balance,
        sizing: this.choice('sizing'),
        connectivity: this.choice('connectivity'),
      },
      segments: this.number('segments'),
      edgeLength: this.number('edgeLength'),
      degree: this.number('degree'),
    };
  }
}
