import {
  DebugSession,
  Event,
  ExitedEvent,
  InitializedEvent,
  OutputEvent,
  Response,
  TerminatedEvent,
} from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import { InputError } from '../../common/errors.ts';
import { RunError, Status } from '../../common/run-error.ts';
import { printable } from '../../common/text.ts';
import type { Stop } from '../engine/controller.ts';
import { processorName } from '../engine/spaces.ts';
import { BreakpointRequests } from './breakpoint-requests.ts';
import { Debuggee, type Purpose } from './debuggee.ts';
import { planDebugLaunch } from './launch.ts';
import { type Origin, THREADS, threadOf } from './places.ts';
import { type Requests, requestsFor } from './requests.ts';

const CAPABILITIES: DebugProtocol.Capabilities = {
  supportsConditionalBreakpoints: true,
  supportsConfigurationDoneRequest: true,
  supportsDataBreakpointBytes: true,
  supportsDataBreakpoints: true,
  supportsDelayedStackTraceLoading: true,
  supportsDisassembleRequest: true,
  supportsEvaluateForHovers: true,
  supportsFunctionBreakpoints: true,
  supportsInstructionBreakpoints: true,
  supportsReadMemoryRequest: true,
  supportsSetVariable: true,
  supportsStepBack: true,
  supportsSteppingGranularity: true,
  supportsTerminateRequest: true,
  supportsWriteMemoryRequest: true,
};

/** One session of the Debug Adapter Protocol: its life from `initialize` to `disconnect`. */
export class Adapter extends DebugSession {
  private readonly origin: Origin = { line: 1, column: 1 };
  private launched: { debuggee: Debuggee; points: BreakpointRequests; requests: Requests } | undefined;
  private running: Promise<void> | undefined;
  /** Requests are answered in their order, although a launch takes time. */
  private answered: Promise<void> = Promise.resolve();
  private ignoresBreakpoints = false;

  private readonly requests: Requests = {
    initialize: ({ linesStartAt1, columnsStartAt1, pathFormat = 'path' }: DebugProtocol.InitializeRequestArguments) => {
      if (pathFormat !== 'path') throw new InputError('sources must be named by their paths');
      Object.assign(this.origin, { line: Number(linesStartAt1 ?? true), column: Number(columnsStartAt1 ?? true) });
      return CAPABILITIES;
    },
    launch: (configuration: Record<string, unknown>) => this.launch(configuration),
    setExceptionBreakpoints: () => ({ breakpoints: [] }),
    configurationDone: () => void this.run(),
    threads: () => ({ threads: THREADS.map((space) => ({ id: threadOf(space), name: processorName(space) })) }),
    terminate: () => this.endProgram(),
    disconnect: () => this.endProgram(),
  };

  /** `ended` is called when the files are saved and nothing more is to be said. */
  constructor(private readonly ended: () => void) {
    super();
  }

  /** Also when the editor goes away, or sends what is no message. */
  override shutdown(): void {
    this.answered = this.answered.then(() => this.endProgram()).then(this.ended);
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    this.answered = this.answered.then(() => this.answer(request));
  }

  private async answer(request: DebugProtocol.Request): Promise<void> {
    const { command } = request;
    const response: DebugProtocol.Response = new Response(request);
    try {
      const requests = { ...this.requests, ...this.launched?.requests };
      if (!Object.hasOwn(requests, command))
        throw new InputError(
          `"${printable(String(command))}" is not supported${this.launched ? '' : ' before a launch'}`,
        );
      // Without a needless wait, the answer to a step goes out before the stop that follows it.
      const body = requests[command]((request.arguments ?? {}) as never);
      response.body = body instanceof Promise ? await body : body;
    } catch (error) {
      const { message } = error as Error;
      const body = { error: { id: 1, format: message, showUser: command === 'launch' } };
      Object.assign(response, { success: false, message, body });
    }
    this.sendResponse(response);
    // Breakpoints can be placed only now that the symbols are known.
    if (command === 'launch' && response.success) this.sendEvent(new InitializedEvent());
    if (command === 'disconnect') this.shutdown();
  }

  private async launch(configuration: Record<string, unknown>): Promise<void> {
    if (this.launched) throw new InputError('a program has been launched already');
    const debuggee = await Debuggee.open(await planDebugLaunch(configuration), {
      output: (text) => this.sendEvent(new OutputEvent(text, 'stdout')),
      note: (message) => this.sendEvent(new OutputEvent(`${printable(message)}\n`, 'console')),
      stopped: (stop, purpose) => this.tellOfStop(stop, purpose),
    });
    const points = new BreakpointRequests(debuggee.controller, this.origin);
    this.launched = { debuggee, points, requests: requestsFor(debuggee, points, this.origin) };
    this.ignoresBreakpoints = configuration.noDebug === true;
  }

  private run(): Promise<void> | undefined {
    const debuggee = this.launched?.debuggee;
    if (this.ignoresBreakpoints) debuggee?.controller.breakpoints.byNumber.clear();
    this.running ??= debuggee && this.runToExit(debuggee);
    return this.running;
  }

  private async runToExit(debuggee: Debuggee): Promise<void> {
    let status: number = Status.success;
    try {
      await new Promise(setImmediate);
      await debuggee.run();
    } catch (error) {
      if (!(error instanceof RunError || error instanceof InputError)) throw error;
      status = error instanceof RunError ? error.status : Status.badInput;
      if (status !== Status.success) this.sendEvent(new OutputEvent(`c64cpm: ${error.message}\n`, 'stderr'));
    }
    this.sendEvent(new ExitedEvent(status));
    this.sendEvent(new TerminatedEvent());
  }

  private async endProgram(): Promise<void> {
    this.launched?.debuggee.end();
    await this.run();
  }

  private tellOfStop(stop: Stop, purpose: Purpose): void {
    if (!this.launched) return;
    const { debuggee, points } = this.launched;
    const hit = stop.kind === 'breakpoint' ? stop.hit : undefined;
    const reason = hit ? points.reasonFor(hit.number) : stop.kind === 'stuck' ? 'exception' : purpose;
    const body: DebugProtocol.StoppedEvent['body'] = {
      reason,
      threadId: threadOf(debuggee.controller.pc.space),
      allThreadsStopped: true,
      description: 'text' in stop ? stop.text : undefined,
      text: 'text' in stop ? stop.text : hit?.text,
      hitBreakpointIds: hit && [hit.number],
    };
    this.sendEvent(new Event('stopped', body));
  }
}
