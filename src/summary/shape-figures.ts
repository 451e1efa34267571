import type { Shape } from '../core/shape.js';
import { descriptorColumns, type Tabulated } from '../morphology/descriptor-table.js';
import type { Figures } from './figures.js';

/** The columns of a fitted shape, or of a body that has none. */
export function shapeFigures(
  { domain, degree, fitError }: Partial<Pick<Shape, 'domain' | 'degree' | 'fitError'>>,
  descriptors: Tabulated,
): Figures {
  return {
    domain: domain ?? null,
    degree: degree ?? null,
    fit_error: fitError ?? null,
    ...descriptorColumns(descriptors),
  };
}
