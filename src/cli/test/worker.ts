import { parentPort } from 'node:worker_threads';
import { runScript, type TestResult, type TestTask } from './run-script.ts';

export type WorkerMessage = { timeout: number } | { result: TestResult };

function send(message: WorkerMessage): void {
  parentPort?.postMessage(message);
}

parentPort?.on('message', async (task: TestTask) => {
  send({ result: await runScript(task, (timeout) => send({ timeout })) });
});
