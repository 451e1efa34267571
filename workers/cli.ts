// The command line's worker. The build has it load the launcher first, and so share the saved bytecode.
import { parentPort, type MessagePort } from 'node:worker_threads';
import { deskTasks } from '../src/batch/desk.js';
import { endpointOf } from '../src/node/pool-endpoint.js';
import { serve } from '../src/pool/serve.js';

serve(endpointOf(parentPort as MessagePort), deskTasks());
