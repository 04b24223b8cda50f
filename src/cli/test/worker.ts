import { parentPort } from 'node:worker_threads';
import type { Startup } from '../start/loader.ts';
import { loadMachineCode } from '../start/machine-code.ts';
import { runScript, type TestResult, type TestTask } from './run-script.ts';

export type WorkerMessage = { timeout: number } | { result: TestResult };

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

export function start(startup: Startup): void {
  loadMachineCode(startup, false);
  parentPort?.on('message', async (task: TestTask) => {
    send({ result: await runScript(task, (timeout) => send({ timeout })) });
  });
}
