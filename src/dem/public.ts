export { writeTemplate } from './forms.js';
export { writeScene, type SceneOptions, type SceneReport } from './scene.js';
export { levelSet, type LevelSet, type LevelSetOptions } from './level-set.js';
export { writeLevelSet } from './level-set-files.js';
