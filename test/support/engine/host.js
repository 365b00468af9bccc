// The thread that starts each command for in-thread.ts, and answers with its exit code and what it printed.
import { text } from 'node:stream/consumers';
import { parentPort, Worker } from 'node:worker_threads';

// The engine's flags belong to the whole process, so the command may not tune them here.
const START = `
  require('node:v8').setFlagsFromString = () => undefined;
  process.argv[1] = require('node:worker_threads').workerData;
  import(require('node:url').pathToFileURL(process.argv[1]));`;

parentPort.on('message', async ({ script, args, env, port, ended }) => {
  const command = new Worker(START, { eval: true, workerData: script, argv: args, env, stdout: true, stderr: true });
  let crash = '';
  command.on('error', (error) => (crash = error.stack));
  const exit = new Promise((done) => command.on('exit', done));
  const [status, stdout, stderr] = await Promise.all([exit, text(command.stdout), text(command.stderr)]);
  port.postMessage({ status, stdout, stderr: stderr + crash });
  Atomics.store(ended, 0, 1);
  Atomics.notify(ended, 0);
});
