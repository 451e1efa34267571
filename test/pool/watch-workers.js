// Loaded before the command line: prints what it asked of which worker. It kills the one that gets the request KILL.
import { writeSync } from 'node:fs';
import { Worker } from 'node:worker_threads';

const { postMessage } = Worker.prototype;
const requests = [];

Worker.prototype.postMessage = function (message, ...rest) {
  const { task, input } = message.argumentList[0].value;
  if (task) requests.push({ worker: this.threadId, task, step: input.work?.step });
  const count = requests.filter((request) => request.task === task).length;
  if (process.env.KILL === `${task} ${count}`) void this.terminate();
  else postMessage.call(this, message, ...rest);
};
process.on('exit', () => writeSync(1, JSON.stringify(requests)));
