import type { OutlineStep, Step } from '../core/report.js';
import { writeCsv } from '../formats/tables/csv.js';

const COLUMNS: Record<keyof (Step & OutlineStep), string> = {
  stage: 'stage',
  kind: 'kind',
  degree: 'degree',
  faces: 'faces',
  areaCv: 'area_cv',
  lengthCv: 'length_cv',
  meanCircumradius: 'mean_circumradius',
  timeStep: 'time_step',
  solverIterations: 'solver_iterations',
  rimLength: 'rim_length',
  area: 'area',
};

/** A row for each step of each particle. The particles are all surfaces or all outlines. */
export function historyCsv(particles: { name: string; history: Partial<Step & OutlineStep>[] }[]): Uint8Array {
  const first = particles.flatMap(({ history }) => history.slice(0, 1))[0] ?? {};
  const keys = (Object.keys(COLUMNS) as (keyof typeof COLUMNS)[]).filter((key) => key in first);
  const rows = particles.flatMap(({ name, history }) =>
    history.map((step, i) => [name, i, ...keys.map((key) => step[key])]),
  );
  return writeCsv([['particle', 'step', ...keys.map((key) => COLUMNS[key])], ...rows]);
}
