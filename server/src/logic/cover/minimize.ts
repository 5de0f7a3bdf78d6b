/** Heuristic two-level minimization in the manner of Espresso. */
import type { Budget } from '../budget';
import { sum } from '../collections';
import { expandInputs, expandTerm, loneliestFirst } from './expand';
import { OffSet } from './off-set';
import { type TableLine, type ProductTerm, TermSpace } from './space';
import { ownPart } from './uncovered';

const LINES_BETWEEN_CHECKS = 256;

/**
 * Heuristic multi-output two-level minimization by the expand, irredundant and reduce loop of Brayton, Hachtel,
 * McMullen and Sangiovanni-Vincentelli, "Logic Minimization Algorithms for VLSI Synthesis". The function is given by
 * its on-set and its off-set, which must not meet; all else is don't care. Every step keeps the cover between the two.
 */
class Minimizer {
  private readonly offSet: OffSet;

  constructor(
    private readonly space: TermSpace,
    private readonly onSet: readonly ProductTerm[],
    offTerms: readonly ProductTerm[],
    private readonly budget: Budget,
  ) {
    this.offSet = new OffSet(space, offTerms);
  }

  minimize(): ProductTerm[] {
    let cover = this.irredundant(this.expand(this.onSet));
    for (let round = 0; ; round++) {
      let next = this.irredundant(this.expand(this.reduce(cover, round % 2 === 1)));
      if (next.length >= cover.length) next = this.lastGasp(next);
      if (next.length >= cover.length) return this.sparse(next);
      cover = next;
    }
  }

  private expand(cover: readonly ProductTerm[]): ProductTerm[] {
    const { space } = this;
    const primes: ProductTerm[] = [];
    let waiting = loneliestFirst(space, cover);
    while (waiting.length > 0) {
      this.budget.check();
      const prime = expandTerm(space, this.offSet, waiting[0], waiting, this.budget);
      primes.push(prime);
      waiting = waiting.filter((term) => !space.contains(prime, term));
    }
    return primes;
  }

  /** Drops terms that the others make needless, trying the smallest first. */
  private irredundant(cover: readonly ProductTerm[]): ProductTerm[] {
    let kept = [...cover];
    for (const term of this.largestFirst(cover).reverse()) {
      this.budget.check();
      if (!ownPart(this.space, term, kept, this.onSet, this.budget, true))
        kept = kept.filter((other) => other !== term);
    }
    return kept;
  }

  /** Shrinks each term in turn to what only it covers, so that the next expansion can take another direction. */
  private reduce(cover: readonly ProductTerm[], reversed: boolean): ProductTerm[] {
    const ordered = reversed ? loneliestFirst(this.space, cover).reverse() : this.largestFirst(cover);
    return this.replaceEach(ordered, (own) => own);
  }

  /** Shrinks every term as far as it could go alone, and adds the primes that cover two of the results. */
  private lastGasp(cover: ProductTerm[]): ProductTerm[] {
    const { space } = this;
    const cores = cover.flatMap((term) => {
      this.budget.check();
      const own = ownPart(space, term, cover, this.onSet, this.budget);
      return own && !space.contains(own, term) ? [own] : [];
    });
    let best = cover;
    for (const core of cores) {
      this.budget.check();
      const prime = expandTerm(space, this.offSet, core, cores, this.budget);
      if (cores.filter((other) => space.contains(prime, other)).length < 2) continue;
      let trial = [...best, prime];
      for (const term of best) {
        const touched = space.inputsMeet(term, prime) && space.outputsMeet(term, prime);
        if (touched && !ownPart(space, term, trial, this.onSet, this.budget, true))
          trial = trial.filter((other) => other !== term);
      }
      if (trial.length < best.length) best = trial;
    }
    return best;
  }

  /** Takes each term off the outputs that do not need it, which may let it lose more literals. */
  private sparse(cover: readonly ProductTerm[]): ProductTerm[] {
    const { space } = this;
    const lowered = this.replaceEach(this.largestFirst(cover).reverse(), (own, term) => {
      const fewerOutputs = [...term.slice(0, space.inputWords), ...own.slice(space.inputWords)];
      return expandInputs(space, this.offSet, fewerOutputs);
    });
    return this.irredundant(lowered);
  }

  /** Replaces each term in turn by one that contains the part that only it covers, or drops it if there is none. */
  private replaceEach(
    cover: ProductTerm[],
    replacement: (own: ProductTerm, term: ProductTerm) => ProductTerm,
  ): ProductTerm[] {
    for (let index = 0; index < cover.length;) {
      this.budget.check();
      const own = ownPart(this.space, cover[index], cover, this.onSet, this.budget);
      if (own) cover[index] = replacement(own, cover[index++]);
      else cover.splice(index, 1);
    }
    return cover;
  }

  private largestFirst(cover: readonly ProductTerm[]): ProductTerm[] {
    const size = (term: ProductTerm): number => this.space.outputsFed(term) - this.space.literalCount(term);
    return cover.toSorted((a, b) => size(b) - size(a));
  }
}

/** A small cover of a table whose outputs are 1 (on), 0 (off) or `-`. What no line mentions is don't care. */
export function minimizeTable(lines: readonly TableLine[], budget: Budget): TableLine[] {
  if (lines.length === 0) return [];
  const space = new TermSpace(lines[0].inputs.length, lines[0].outputs.length);
  const termsWith = (value: '0' | '1'): ProductTerm[] =>
    lines
      .filter((line) => line.outputs.includes(value))
      .map((line, index) => {
        if (index % LINES_BETWEEN_CHECKS === 0) budget.check();
        return space.pack(line, value);
      });
  return new Minimizer(space, termsWith('1'), termsWith('0'), budget).minimize().map((term) => space.unpack(term));
}

/** The number of input literals in a cover. */
export function literalCount(cover: readonly TableLine[]): number {
  return sum(cover.map((line) => line.inputs.replaceAll('-', '').length));
}
