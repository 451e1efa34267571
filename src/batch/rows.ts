// From what became of a particle to its row in a summary.
import { explain } from '../core/errors.js';
import { spectrumOf } from '../morphology/spectrum.js';
import { spelled } from '../summary/names.js';
import type { Row } from '../summary/table.js';
import type { Collection, Failed, Findings, Named, Skipped } from './task.js';

/** The report plots the spectrum up to this degree, for which four digits are plenty. */
export const SPECTRUM = { degree: 30, digits: 4 };

export function doneRow({ name, source, cut }: Named & { cut: boolean }, file: string, findings: Findings): Row {
  const { shape, figures, repairs, warnings } = findings;
  const power = shape && spectrumOf(shape).relativePower.slice(1, SPECTRUM.degree + 1);
  const spectrum = power?.map((value) => Number(value.toPrecision(SPECTRUM.digits)));
  const messages = repairs.map(({ message }) => message);
  return { name, source, status: 'done', file, cut, figures, repairs: messages, warnings, spectrum };
}

export function undoneRow(outcome: Failed | Skipped): Row {
  const { name, source } = outcome;
  return 'error' in outcome
    ? { name, source, status: 'failed', file: '', code: outcome.error.code, reason: spelled(explain(outcome.error)) }
    : { name, source, status: 'skipped', file: '', reason: outcome.skipped };
}

/** The rows of particles that have no file each. */
export function rowsOf<Result>(
  { done, failed, skipped }: Collection<Result>,
  findingsOf: (result: Result) => Findings,
): Row[] {
  return [...done.map((one) => doneRow(one, '', findingsOf(one.result))), ...[...failed, ...skipped].map(undoneRow)];
}
