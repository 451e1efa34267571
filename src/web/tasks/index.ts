import { buildModel, packParticles } from './assemble.js';
import { drawBodies } from './draw.js';
import { loadGrid, sliceGrid } from './grid.js';
import { clumpParticle, meshParticle } from './mesh.js';
import { labelsOfUpload, openUpload } from './open.js';
import { saveAll, saveAssembly, saveTogether, saveExample, saveOne } from './save.js';

/** All that the page leaves to its workers, which is all that grows with a file's size. */
export const PAGE_TASKS = {
  open: openUpload,
  labels: labelsOfUpload,
  mesh: meshParticle,
  clump: clumpParticle,
  pack: packParticles,
  model: buildModel,
  loadGrid,
  sliceGrid,
  draw: drawBodies,
  saveOne,
  saveAll,
  saveTogether,
  saveAssembly,
  saveExample,
};
