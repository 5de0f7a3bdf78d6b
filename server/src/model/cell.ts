export interface Pin {
  readonly name: string;
  readonly load: number;
  /** From this pin to the output: the slower of a rise and a fall, driving one unit of load. */
  readonly delay: number;
}

/** A combinational cell of a library. */
export interface Cell {
  readonly name: string;
  readonly area: number;
  readonly pins: readonly Pin[];
  valueAt(pinValues: readonly boolean[]): boolean;
}
