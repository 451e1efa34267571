export { improveCells } from './improve';
export { measureCells } from './shape';
