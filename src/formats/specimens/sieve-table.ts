// From the rows of a sieve table to the share that passes each sieve.
import type { Grading } from '../../core/grading.js';
import { malformed } from '../basics/refusals.js';
import { isMass, meaningOf, MILLIMETRES, unitOfColumn, type Meaning, type Size } from './sieve-fields.js';
import { NAME_THE_COLUMNS, readSieveRows, ROUNDING, type SieveRow } from './sieve-rows.js';

/** From the coarsest down. */
type Sieves = { line: number; size: number; amount: number }[];

/** The usual sieves of the US series. Openings in millimetres or microns are hardly ever these alone. */
const US_NUMBERS = [4, 8, 10, 16, 20, 30, 40, 50, 60, 80, 100, 140, 200];

const sumOf = (sieves: Pick<SieveRow, 'amount'>[]) => sieves.reduce((sum, { amount }) => sum + amount, 0);
const firstRise = (sieves: Sieves) => sieves.findIndex(({ amount }, i) => amount > sieves[i - 1]?.amount);
const firstFall = (sieves: Sieves) => sieves.findIndex(({ amount }, i) => amount < sieves[i - 1]?.amount);

/** Sizes stay as they stand, unless they have several units: then all become millimetres. */
function inOneUnit(rows: (SieveRow & { size: Size })[], name: string, warnings: string[]) {
  const units = rows.map(({ size }) => size.unit ?? unitOfColumn(name));
  const isMixed = new Set(units.filter(Boolean)).size > 1;
  const bare = rows.find((_, i) => isMixed && !units[i]);
  if (bare) throw malformed(`The size in line ${bare.line} has no unit, and the others have several.`, 'Give it one.');
  if (isMixed) warnings.push('The sieves have several units, and were converted to mm.');
  const sieves: Sieves = rows.map(({ line, size, amount }, i) => ({
    line,
    size: isMixed ? Number((size.value * MILLIMETRES[units[i] ?? 'mm']).toPrecision(12)) : size.value,
    amount,
  }));
  return { sieves: sieves.sort((a, b) => b.size - a.size), unit: isMixed ? 'mm' : units.find(Boolean) };
}

/** What is retained adds up to the whole if it is each sieve's own, and else only rises towards the pan. */
function meaningOfRetained(sieves: Sieves, pan: number, whole: number | undefined, warnings: string[]): Meaning {
  const rises = firstFall(sieves) < 0 && (pan === 0 || pan >= sieves[sieves.length - 1].amount);
  if (!rises || whole === undefined) return 'individual';
  const sum = (sumOf(sieves) + pan) / whole;
  if (Math.abs(sum - 1) > ROUNDING && sum < 1)
    warnings.push('Took what is retained as each sieve\'s own. If it adds up, call the column "cumulative retained".');
  return sum > 1 + ROUNDING ? 'cumulative' : 'individual';
}

function passingOf(sieves: Sieves, meaning: Meaning, whole: number): number[] {
  let retained = 0;
  return sieves.map(({ amount }) => {
    retained = meaning === 'individual' ? retained + amount : amount;
    return Number((meaning === 'passing' ? amount / whole : 1 - retained / whole).toFixed(12)) + 0;
  });
}

function checkCurve(sieves: Sieves, meaning: Meaning, whole: number, sum: number): void {
  const twice = sieves.findIndex(({ size }, i) => size === sieves[i - 1]?.size);
  const lines = (at: number) => `Lines ${sieves[at - 1].line} and ${sieves[at].line}`;
  if (twice > 0) throw malformed(`${lines(twice)} are both the sieve ${sieves[twice].size}.`, 'Keep one of them.');
  if (!(whole > 0)) throw malformed('All amounts in the table are 0.');
  if (meaning === 'individual') {
    if (sum <= whole) return;
    throw malformed(
      `What is retained adds up to ${Number(sum.toPrecision(4))}%.`,
      'Correct it, or call the column "mass retained".',
    );
  }
  const over = sieves.find(({ amount }) => amount > whole);
  if (over) throw malformed(`Line ${over.line} has ${over.amount}, which is over 100%.`, 'Give percentages.');
  const turn = meaning === 'passing' ? firstRise(sieves) : firstFall(sieves);
  if (turn > 0)
    throw malformed(`${lines(turn)} say that more passes the finer sieve than the coarser.`, 'Correct one of them.');
}

/** Throws `invalid-input`. */
export function readSieveTable(bytes: Uint8Array): { grading: Grading; warnings: string[] } {
  const { rows, names, hasPercentSigns } = readSieveRows(bytes);
  const warnings: string[] = [];
  const given = rows.filter(({ amount }) => !Number.isNaN(amount));
  const blank = rows.filter((row) => row.size && !given.includes(row)).map(({ line }) => line);
  if (blank.length > 0) warnings.push(`Passed over the sieves without a value, in line ${blank.join(', ')}.`);
  const pan = sumOf(given.filter(({ size }) => !size));
  const { sieves, unit } = inOneUnit(
    given.flatMap(({ size, ...row }) => (size ? { ...row, size } : [])),
    names.size,
    warnings,
  );
  if (sieves.length < 2)
    throw malformed('The table has fewer than two sieves.', 'Give a size and a percentage in each row.');

  const most = given.reduce((high, { amount }) => Math.max(high, amount), 0);
  // Spreadsheets save 40% as 0.4.
  const hundred = isMass(names.amount) ? undefined : most <= 1 && !hasPercentSigns ? 1 : 100;
  let meaning = meaningOf(names.amount);
  if (!meaning) {
    if (firstRise(sieves) >= 0)
      throw malformed('It does not say whether the shares pass or are retained.', NAME_THE_COLUMNS);
    warnings.push('Took the shares as passing. If they are retained, say so in a header row.');
    meaning = 'passing';
  }
  if (meaning === 'retained') meaning = meaningOfRetained(sieves, pan, hundred, warnings);
  // Sieve numbers would make a column of what passes fall, but nothing gives them away in one of what is retained.
  if (
    meaning === 'individual' &&
    !unit &&
    sieves[0].size >= 100 &&
    sieves.every(({ size }) => US_NUMBERS.includes(size))
  )
    warnings.push('Took the sizes as openings. If they are the numbers of sieves, give the openings instead.');
  const sum = sumOf(sieves) + pan;
  const addsUp = hundred === undefined || Math.abs(sum / hundred - 1) <= ROUNDING;
  const whole = meaning === 'individual' && addsUp ? sum : (hundred ?? most);
  checkCurve(sieves, meaning, whole, sum);

  const passing = passingOf(sieves, meaning, whole);
  const curve = sieves.map(({ size }, i) => ({ size, passing: passing[i] })).reverse();
  return { grading: { kind: 'sieves', sieves: curve, ...(unit && { unit }) }, warnings };
}
