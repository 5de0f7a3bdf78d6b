import { range } from '../collections';
import { perfectMatching } from './assignment';

/**
 * A multiple-valued cube over the ports of one side: for each port of the first function, the values that it may take.
 * A value is twice a port of the second, plus one if it is inverted. The cube stands for the one-to-one mappings in it.
 */
export class MappingCube {
  readonly words: number;
  /** Goes up with every change. */
  version = 0;

  constructor(
    readonly size: number,
    readonly bits = new Int32Array(size * Math.ceil(size / 16)),
  ) {
    this.words = Math.ceil(size / 16);
  }

  static of(size: number, allows: (port: number, value: number) => boolean): MappingCube {
    const cube = new MappingCube(size);
    for (const port of range(size)) {
      for (const value of range(2 * size))
        if (allows(port, value)) cube.bits[port * cube.words + (value >> 5)] |= 1 << (value & 31);
    }
    return cube;
  }

  copy(): MappingCube {
    return new MappingCube(this.size, this.bits.slice());
  }

  values(port: number): number[] {
    const values: number[] = [];
    for (let word = 0; word < this.words; word++) {
      for (let rest = this.bits[port * this.words + word]; rest !== 0; rest &= rest - 1)
        values.push(32 * word + 31 - Math.clz32(rest & -rest));
    }
    return values;
  }

  remove(port: number, value: number): void {
    const at = port * this.words + (value >> 5);
    if ((this.bits[at] & (1 << (value & 31))) !== 0) this.version++;
    this.bits[at] &= ~(1 << (value & 31));
  }

  keep(port: number, keeps: (value: number) => boolean): void {
    for (const value of this.values(port)) if (!keeps(value)) this.remove(port, value);
  }

  /** Removes the values that cannot be one-to-one, as far as that is quick, and says whether any mapping is left. */
  reduce(): boolean {
    const ports = range(this.size);
    for (;;) {
      const { version } = this;
      const options = ports.map((port) => this.values(port).map((value) => value >> 1));
      const portsByPartner = ports.map(() => new Set<number>());
      options.forEach((own, port) => own.forEach((partner) => portsByPartner[partner].add(port)));
      options.forEach((own, port) => {
        const needed = own.find((partner) => portsByPartner[partner].size === 1);
        if (needed !== undefined) this.keep(port, (value) => value >> 1 === needed);
        if (own.length === 0 || own[0] !== own.at(-1)) return;
        for (const other of portsByPartner[own[0]])
          if (other !== port) for (const phase of [0, 1]) this.remove(other, 2 * own[0] + phase);
      });
      if (version === this.version) return perfectMatching(options) !== undefined;
    }
  }
}
