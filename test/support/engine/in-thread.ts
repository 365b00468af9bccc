// Runs the built command in a new thread, where a process would have to compile GDAL all over again.
import { fileURLToPath } from 'node:url';
import { MessageChannel, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { keepCompiled } from './keep-compiled.js';

export interface Ended {
  readonly status: number | null;
  readonly stdout: string;
  readonly stderr: string;
}

const GDAL = fileURLToPath(new URL('../../../dist/gdal/gdal3WebAssembly.wasm', import.meta.url));

let host: Worker | undefined;

/** The command starts afresh each time, as in a process. The caller waits, so a further thread gathers what it prints. */
export function runInThread(script: string, cwd: string, args: readonly string[], env: NodeJS.ProcessEnv): Ended {
  keepCompiled(GDAL);
  host ??= new Worker(new URL('./host.js', import.meta.url), { execArgv: [] });
  host.unref();
  const { port1: answers, port2: port } = new MessageChannel();
  const ended = new Int32Array(new SharedArrayBuffer(4));
  const before = process.cwd();
  process.chdir(cwd);
  try {
    host.postMessage({ script, args, env, port, ended }, [port]);
    Atomics.wait(ended, 0, 0);
    return receiveMessageOnPort(answers)?.message as Ended;
  } finally {
    answers.close();
    process.chdir(before);
  }
}
