import { lowestBit } from '../bits';
import type { ProductTerm, TermSpace } from './space';

/**
 * The off-set of a function, stored by column: for each literal the set of off-set terms that it excludes, and for
 * each output the set of those that forbid it. A product is an implicant when its literals exclude every term that
 * forbids one of its outputs, which takes a few word operations for each 32 terms.
 */
export class OffSet {
  private readonly words: number;
  private readonly excludedBy: Int32Array;
  private readonly forbidding: Int32Array;
  private readonly exposed: Int32Array;
  private readonly once: Int32Array;
  private readonly twice: Int32Array;

  constructor(
    private readonly space: TermSpace,
    terms: readonly ProductTerm[],
  ) {
    const words = (this.words = (terms.length + 31) >> 5);
    this.excludedBy = new Int32Array(2 * space.inputCount * words);
    this.forbidding = new Int32Array(space.outputCount * words);
    this.exposed = new Int32Array(words);
    this.once = new Int32Array(words);
    this.twice = new Int32Array(words);
    terms.forEach((term, index) => {
      for (const literal of space.literals(term)) this.excludedBy[(literal ^ 1) * words + (index >> 5)] |= 1 << index;
      for (const output of space.outputs(term)) this.forbidding[output * words + (index >> 5)] |= 1 << index;
    });
  }

  /** Whether the supercube of two terms is an implicant. */
  allowsSupercube(a: ProductTerm, b: ProductTerm): boolean {
    const { words, excludedBy, forbidding } = this;
    const { inputWords, words: termWords } = this.space;
    for (let column = 0; column < words; column++) {
      let exposed = 0;
      for (let word = inputWords; word < termWords; word++) {
        for (let rest = a[word] | b[word]; rest !== 0; rest &= rest - 1) {
          exposed |= forbidding[(((word - inputWords) << 5) + lowestBit(rest)) * words + column];
        }
      }
      for (let word = 0; word < inputWords; word++) {
        for (let rest = a[word] & b[word]; rest !== 0 && exposed !== 0; rest &= rest - 1) {
          exposed &= ~excludedBy[((word << 5) + lowestBit(rest)) * words + column];
        }
      }
      if (exposed !== 0) return false;
    }
    return true;
  }

  /**
   * The limits on the growth of an implicant, as the term that contains all of its expansions: the literals that
   * alone exclude some off-set term must stay, and an output cannot be added if no literal excludes one of its terms.
   */
  limits(term: ProductTerm): ProductTerm {
    const { space, words, excludedBy, forbidding, exposed, once, twice } = this;
    const literals = space.literals(term);
    exposed.fill(0);
    once.fill(0);
    twice.fill(0);
    for (const literal of literals) {
      for (let column = 0; column < words; column++) {
        twice[column] |= once[column] & excludedBy[literal * words + column];
        once[column] |= excludedBy[literal * words + column];
      }
    }
    const limits = space.blank();
    for (let output = 0; output < space.outputCount; output++) {
      let column = 0;
      if (space.feeds(term, output)) {
        for (; column < words; column++) exposed[column] |= forbidding[output * words + column];
      } else {
        while (column < words && (forbidding[output * words + column] & ~once[column]) === 0) column++;
      }
      if (column === words) space.addOutput(limits, output);
    }
    for (const literal of literals) {
      let column = 0;
      while (column < words && (exposed[column] & ~twice[column] & excludedBy[literal * words + column]) === 0)
        column++;
      if (column < words) space.addLiteral(limits, literal);
    }
    return limits;
  }
}
