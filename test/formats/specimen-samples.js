import { readFileSync } from 'node:fs';

export const SPECIMEN_FILES = {
  specimen: new Uint8Array(readFileSync(new URL('../fixtures/specimen-1.json', import.meta.url))),
};
