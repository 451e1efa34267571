import type { RunReport } from '../../core/report.js';
import type { Label } from '../explanations.js';
import { rounded } from '../wording.js';

export type Row = [label: Label, ...cells: string[]];

/** All that the page says in words and numbers of one result. */
export interface Sheet {
  heading: string;
  /** The heads of the two columns of figures. A row with one figure spans both. */
  columns?: [string, string];
  rows: Row[];
  warnings: string[];
  /** Lists of sentences, by their headings. */
  notes: Record<string, string[]>;
  /** Of the fitted shape. */
  descriptors?: Row[];
}

export const ofDiagonal = (share: number): string => `${rounded(100 * share, 2)}%`;

export const runRows = ({ unit, seconds }: Pick<RunReport, 'unit' | 'seconds'>): Row[] => [
  ...(unit ? [['Unit', unit] as Row] : []),
  ['Time', `${seconds.total.toFixed(2)} s`],
];

export const repairNotes = (repairs: RunReport['repairs']): Sheet['notes'] => ({
  Repairs: repairs.length > 0 ? repairs.map(({ message }) => message) : ['None was needed.'],
});
