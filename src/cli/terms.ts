import type { Vocabulary } from '../core/terms.js';

/** A library option is the flag of its name in kebab case, but for these. */
export const FLAG_TERMS: Vocabulary = {
  verb: 'pass',
  joiner: '-',
  around: ['--', ''],
  between: ' ',
  quote: '',
  special: {
    labels: '--label',
    phases: '--phase',
    container: '--box or --cylinder',
    heights: '--surface',
    'heights true': '--surface open',
    'invert true': '--invert',
    'invert false': '--no-invert',
    'separate true': '--separate',
    'fillHandles true': '--fill-handles',
    'raw example': '--raw 512,512,300:uint16',
    volumeCorrection: '--no-volume-correction',
  },
};
