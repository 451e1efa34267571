import type { Repair } from '../../core/report.js';
import { minus } from '../../mesh/vectors.js';
import type { Microstructure } from '../../microstructure/types.js';
import type { PackResult } from '../../packing/place.js';
import type { Label } from '../explanations.js';
import type { Assembly } from '../tasks/assemble.js';
import { rounded, whole } from '../wording.js';
import { repairNotes, runRows, type Row, type Sheet } from './sheet.js';

const percentage = (share: number) => `${(100 * share).toFixed(2)}%`;

function specimenSheet({ specimen, report }: PackResult): Sheet {
  const sizes = report.sizes.slice().sort();
  const passing = report.grading.toReversed().map(({ size, reached, asked }) => {
    const wanted = asked === undefined ? '' : `, of ${percentage(asked)} asked for`;
    return `${rounded(size, 3)}: ${percentage(reached)}${wanted}`;
  });
  return {
    heading: 'Specimen',
    rows: [
      ['Particles', whole(report.particles)],
      ['Shapes', whole(specimen.shapes.length)],
      ['Sieve sizes', `${rounded(sizes[0], 3)} to ${rounded(sizes[sizes.length - 1], 3)}`],
      ['Fraction', rounded(report.fraction)],
      ['Least gap', rounded(specimen.gap)],
      ...runRows(report),
    ],
    warnings: report.warnings,
    notes: { 'Passing each sieve': passing, ...repairNotes(report.repairs) },
  };
}

const SHARES: Record<string, Label> = {
  particles: 'Share of particles',
  pores: 'Share of pores',
  itz: 'Share of ITZ',
  matrix: 'Share of matrix',
};

/** One of each kind, since most concern every particle. */
function repairsOf({ particles, pores }: Microstructure): Repair[] {
  const all = [...particles, ...pores].flatMap(({ name, repairs = [] }) =>
    repairs.map((repair) => ({ ...repair, name })),
  );
  return [...new Set(all.map(({ kind }) => kind))].map((kind) => {
    const [first, ...others] = all.filter((repair) => repair.kind === kind);
    const who = others.length > 0 ? `${first.name}, and likewise ${whole(others.length)} more` : first.name;
    return { ...first, message: `${who}: ${first.message}` };
  });
}

function modelSheet(model: Microstructure): Sheet {
  const { box, dimension, particles, pores } = model;
  return {
    heading: 'Model',
    columns: ['Input', 'Model'],
    rows: [
      ...model.phases.map(({ name, share, inputShare }): Row => [
        SHARES[name],
        percentage(inputShare),
        percentage(share),
      ]),
      ['Particles', whole(particles.length)],
      ...(pores.length > 0 ? [['Pores', whole(pores.length)] as Row] : []),
      [
        'Box',
        minus(box.high, box.low)
          .slice(0, dimension)
          .map((side) => rounded(side))
          .join(' × '),
      ],
      ['Element size', rounded(model.elementSize, 3)],
      ['Least gap', rounded(model.gap, 3)],
      ['Particles moved', whole(model.contacts.length)],
    ],
    warnings: model.warnings,
    notes: {
      'Left out': model.leftOut.map(({ name, reason }) => `${name}: ${reason}`),
      ...repairNotes(repairsOf(model)),
    },
  };
}

export const assemblySheet = (assembly: Assembly): Sheet =>
  'specimen' in assembly ? specimenSheet(assembly) : modelSheet(assembly);
