export { addBody, addTemplate, createPacking, readPoses, sweepPacking } from './packing';
export { mendContacts } from './mending';
