/** What the generated loop calls for work that is rare, or needs more than 32-bit integers. */
export interface LoopHost {
  /** For PAGE_BUS pages, and for the port at $00 and $01. */
  readBus(address: number): number;
  writeBus(address: number, value: number): void;
  /** After a write to RAM that has a code mark. */
  written(address: number): void;
  fetchBytewise(pc: number): number;
  readVector(address: number): number;
  enterHandler(returnAddress: number, status: number, vector: number): number;
  changeMask(irqMask: number, lags: number, budget: number): number;
  status(nz: number, carry: number): number;
  addDecimal(a: number, value: number, carry: number): number;
  subtractDecimal(a: number, value: number, carry: number): number;
  rotateThroughAdder(value: number, carry: number): number;
}
