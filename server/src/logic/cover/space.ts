/** The packed product terms that two-level minimization works on. */
import { lowestBit, popcount } from '../bits';

/**
 * A multi-output product term, packed into words. The input words have two bits a variable: bit 2v is the literal
 * "v is 0" and bit 2v + 1 is "v is 1". So AND of two terms' words is their supercube and OR is their intersection.
 * The output words follow, with one bit for each output that the term feeds.
 */
export type ProductTerm = number[];

/** One line of a function table: `0`, `1` or `-` for each input and for each output. */
export interface TableLine {
  readonly inputs: string;
  readonly outputs: string;
}

export const EVEN_BITS = 0x55555555;

/** The word with each literal replaced by its complement. */
export function opposite(word: number): number {
  return ((word & EVEN_BITS) << 1) | ((word >>> 1) & EVEN_BITS);
}

/** The layout of the terms of one function, and the operations on them. */
export class TermSpace {
  readonly inputWords: number;
  readonly words: number;

  constructor(
    readonly inputCount: number,
    readonly outputCount: number,
  ) {
    this.inputWords = (inputCount + 15) >> 4;
    this.words = this.inputWords + ((outputCount + 31) >> 5);
  }

  /** The term with no literal and no output. */
  blank(): ProductTerm {
    const term: ProductTerm = [];
    for (let word = 0; word < this.words; word++) term.push(0);
    return term;
  }

  /** The line's product, feeding the outputs that have the given value in it. */
  pack(line: TableLine, value: '0' | '1'): ProductTerm {
    const term = this.blank();
    for (let input = 0; input < this.inputCount; input++) {
      if (line.inputs[input] !== '-') this.addLiteral(term, 2 * input + (line.inputs[input] === '1' ? 1 : 0));
    }
    for (let output = 0; output < this.outputCount; output++) {
      if (line.outputs[output] === value) this.addOutput(term, output);
    }
    return term;
  }

  unpack(term: ProductTerm): TableLine {
    let inputs = '';
    let outputs = '';
    for (let input = 0; input < this.inputCount; input++) inputs += '-01'[(term[input >> 4] >>> (2 * input)) & 3];
    for (let output = 0; output < this.outputCount; output++) outputs += this.feeds(term, output) ? '1' : '0';
    return { inputs, outputs };
  }

  addLiteral(term: ProductTerm, literal: number): void {
    term[literal >> 5] |= 1 << literal;
  }

  dropLiteral(term: ProductTerm, literal: number): void {
    term[literal >> 5] &= ~(1 << literal);
  }

  hasLiteral(term: ProductTerm, literal: number): boolean {
    return (term[literal >> 5] & (1 << literal)) !== 0;
  }

  addOutput(term: ProductTerm, output: number): void {
    term[this.inputWords + (output >> 5)] |= 1 << output;
  }

  feeds(term: ProductTerm, output: number): boolean {
    return (term[this.inputWords + (output >> 5)] & (1 << output)) !== 0;
  }

  literals(term: ProductTerm): number[] {
    return setBits(term, 0, this.inputWords);
  }

  outputs(term: ProductTerm): number[] {
    return setBits(term, this.inputWords, this.words);
  }

  literalCount(term: ProductTerm): number {
    return countBits(term, 0, this.inputWords);
  }

  outputsFed(term: ProductTerm): number {
    return countBits(term, this.inputWords, this.words);
  }

  /** Whether some input vector lies in both products. */
  inputsMeet(a: ProductTerm, b: ProductTerm): boolean {
    for (let word = 0; word < this.inputWords; word++) {
      if ((a[word] & opposite(b[word])) !== 0) return false;
    }
    return true;
  }

  outputsMeet(a: ProductTerm, b: ProductTerm): boolean {
    for (let word = this.inputWords; word < this.words; word++) {
      if ((a[word] & b[word]) !== 0) return true;
    }
    return false;
  }

  inputsContain(outer: ProductTerm, inner: ProductTerm): boolean {
    for (let word = 0; word < this.inputWords; word++) {
      if ((outer[word] & ~inner[word]) !== 0) return false;
    }
    return true;
  }

  contains(outer: ProductTerm, inner: ProductTerm): boolean {
    for (let word = this.inputWords; word < this.words; word++) {
      if ((inner[word] & ~outer[word]) !== 0) return false;
    }
    return this.inputsContain(outer, inner);
  }

  /** The smallest term that contains both. */
  supercube(a: ProductTerm, b: ProductTerm): ProductTerm {
    const result = a.slice();
    for (let word = 0; word < this.inputWords; word++) result[word] &= b[word];
    for (let word = this.inputWords; word < this.words; word++) result[word] |= b[word];
    return result;
  }

  /** The common part of two terms whose inputs meet. */
  intersection(a: ProductTerm, b: ProductTerm): ProductTerm {
    const result = a.slice();
    for (let word = 0; word < this.inputWords; word++) result[word] |= b[word];
    for (let word = this.inputWords; word < this.words; word++) result[word] &= b[word];
    return result;
  }
}

function setBits(term: ProductTerm, from: number, to: number): number[] {
  const positions: number[] = [];
  for (let word = from; word < to; word++) {
    for (let rest = term[word]; rest !== 0; rest &= rest - 1) positions.push(((word - from) << 5) + lowestBit(rest));
  }
  return positions;
}

function countBits(term: ProductTerm, from: number, to: number): number {
  let count = 0;
  for (let word = from; word < to; word++) count += popcount(term[word]);
  return count;
}
