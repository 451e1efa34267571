import { parentPort, type MessagePort } from 'node:worker_threads';
import { provideAddressSpace } from '../src/core/address-space.js';
import { findAddressSpace } from '../src/node/address-space.js';
import { deskTasks } from '../src/batch/desk.js';
import { endpointOf } from '../src/node/pool-endpoint.js';
import { serve } from '../src/pool/serve.js';
import { LIBRARY_TASKS } from '../src/pool/tasks.js';

provideAddressSpace(findAddressSpace);
serve(endpointOf(parentPort as MessagePort), { ...LIBRARY_TASKS, ...deskTasks() });
