export interface Debugging {
  finish(): void;
  openMonitor(): Promise<'quit' | 'resume'>;
  scriptEnded(): Promise<void> | undefined;
  stopAtProgram(): void;
  programKeys(): AsyncIterator<number> | undefined;
}
