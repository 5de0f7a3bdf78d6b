/**
 * Boolean matching: finds the orders and polarities of ports under which two incompletely specified functions agree.
 */
import type { Budget } from '../budget';
import { getOrAdd, minBy, range, sum } from '../collections';
import { bottleneckMatching, lightestMatching, type EdgeWeights } from './assignment';
import { type Demand, narrow } from './cube-pairs';
import { MappingCube } from './mapping-cube';
import { type OutputSets, outputSets, type PartialFunction } from './point-set';
import { inputDistance, inverse, outputDistance, type OutputPair, pruneByCounting } from './signatures';

/** For each port of the first function: twice its partner in the second, plus one if it is inverted. */
export interface Mapping {
  readonly inputs: readonly number[];
  readonly outputs: readonly number[];
}

export interface MatchOptions {
  readonly freeOutputs?: boolean;
  readonly inversion?: boolean;
}

/** The weight of putting each input on each pin, and whether the heaviest counts or the sum. */
export interface PinWeights {
  readonly weights: EdgeWeights;
  readonly isBottleneck: boolean;
}

/** One cube of the candidate mappings, with what is still to be met in it. */
interface Candidates {
  readonly inputs: MappingCube;
  readonly outputs: MappingCube;
  readonly paired: Map<number, OutputPair>;
  demands: readonly Demand[];
}

/** An output with more values than this is not tried ahead. */
const MAX_PROBED = 4;

/**
 * Wang and Hwang's method, with the sum of multiple-valued cubes walked depth first. A cube is intersected with the
 * pairs of on-set and off-set cubes, shortest first, and reduced; where a pair leaves a choice, it is split in two. The
 * parts are disjoint, so none contains another. Both functions must have the same numbers of ports.
 */
export class Matcher {
  /** The cubes that were looked at. */
  explored = 0;
  private readonly ours: OutputSets[];
  private readonly theirs: OutputSets[];
  private readonly distances = new Map<string, number>();
  private readonly hasCovers: boolean;
  private bound = Infinity;

  constructor(
    private readonly first: PartialFunction,
    private readonly second: PartialFunction,
    private readonly options: MatchOptions,
    private readonly budget: Budget,
  ) {
    [this.ours, this.theirs] = [first, second].map(outputSets);
    this.hasCovers = [...this.ours, ...this.theirs].every(({ sets }) => sets.every(({ cubes }) => cubes));
  }

  /** Every mapping, once. With an objective, only those that are better than all before. */
  *mappings(objective?: PinWeights): Generator<Mapping> {
    const allows = (value: number): boolean => value % 2 === 0 || this.options.inversion !== false;
    const inputs = MappingCube.of(this.first.inputCount, (_, value) => allows(value));
    const outputs = MappingCube.of(this.ours.length, (output, value) => this.mayPair(output, value) && allows(value));
    this.bound = Infinity;
    yield* this.search({ inputs, outputs, paired: new Map(), demands: [] }, objective);
  }

  /** An output that has more ones or zeros than any partner has room for. */
  get misfit(): number | undefined {
    const values = range(2 * this.ours.length).filter((value) => value % 2 === 0 || this.options.inversion !== false);
    return range(this.ours.length).find((output) => !values.some((value) => this.mayPair(output, value)));
  }

  private mayPair(output: number, value: number): boolean {
    return (Boolean(this.options.freeOutputs) || value >> 1 === output) && pruneByCounting(this.pairOf(output, value));
  }

  private pairOf(output: number, value: number): OutputPair {
    return [this.ours[output], value & 1 ? inverse(this.theirs[value >> 1]) : this.theirs[value >> 1]];
  }

  private *search(candidates: Candidates, objective: PinWeights | undefined): Generator<Mapping> {
    const { inputs, outputs } = candidates;
    for (let urgency = this.settle(candidates); urgency; urgency = this.settle(candidates)) {
      const best = objective && bestWithin(inputs, objective);
      if (best && best.weight >= this.bound - 1e-9) return;
      const split = this.split(candidates, urgency, best?.partners);
      if (!split) {
        const [ins, outs] = [inputs, outputs].map((cube) => range(cube.size).map((port) => cube.values(port)[0]));
        if (!this.hasCovers && !agree(this.first, this.second, { inputs: ins, outputs: outs })) return;
        this.bound = best?.weight ?? Infinity;
        yield { inputs: ins, outputs: outs };
        return;
      }
      const part = {
        inputs: inputs.copy(),
        outputs: outputs.copy(),
        paired: new Map(candidates.paired),
        demands: candidates.demands,
      };
      part[split.side].keep(split.port, (value) => value === split.value);
      yield* this.search(part, objective);
      candidates[split.side].remove(split.port, split.value);
    }
  }

  /** Narrows a cube until nothing changes. Returns each input's urgency, or `undefined` if the cube is empty. */
  private settle(candidates: Candidates): Float64Array | undefined {
    const { inputs, outputs, paired } = candidates;
    this.explored++;
    for (;;) {
      this.budget.check();
      if (!outputs.reduce()) return undefined;
      for (const output of range(outputs.size)) {
        const values = outputs.values(output);
        if (values.length > 1 || paired.has(output)) continue;
        const pair = this.pairOf(output, values[0]);
        paired.set(output, pair);
        pruneByCounting(pair, inputs);
        candidates.demands = [...candidates.demands, ...demandsOf(pair)];
      }
      if (!inputs.reduce()) return undefined;
      const version = inputs.version + outputs.version;
      const urgency = new Float64Array(inputs.size);
      const open: Demand[] = [];
      for (const demand of candidates.demands) {
        const cubes = narrow(inputs, demand, urgency);
        if (!cubes) return undefined;
        if (cubes.length > 0) open.push({ ...demand, cubes });
      }
      candidates.demands = open;
      if (
        !this.hasCovers &&
        ![...paired.values()].every((pair) => pruneByCounting(pair, inputs, settledInputs(inputs)))
      )
        return undefined;
      if (version === inputs.version + outputs.version) this.probe(candidates, urgency);
      if (version === inputs.version + outputs.version) return urgency;
    }
  }

  /** Removes the values of undecided outputs that fail at once. */
  private probe({ inputs, outputs, paired }: Candidates, urgency: Float64Array): void {
    for (const output of range(outputs.size)) {
      if (paired.has(output) || outputs.values(output).length > MAX_PROBED) continue;
      outputs.keep(output, (value) => {
        const [pair, trial] = [this.pairOf(output, value), inputs.copy()];
        pruneByCounting(pair, trial);
        return trial.reduce() && demandsOf(pair).every((demand) => narrow(trial, demand, urgency));
      });
    }
  }

  private split(
    { inputs, outputs, paired }: Candidates,
    urgency: Float64Array,
    partners: readonly number[] | undefined,
  ): { side: 'inputs' | 'outputs'; port: number; value: number } | undefined {
    const distanceOf = (output: number, value: number): number =>
      getOrAdd(this.distances, `${output} ${value}`, () => outputDistance(this.pairOf(output, value)));
    const guesses = range(outputs.size).map((port) => {
      const values = outputs.values(port).sort((a, b) => distanceOf(port, a) - distanceOf(port, b));
      const ambiguity =
        values.length > 1 ? (distanceOf(port, values[0]) + 0.01) / (distanceOf(port, values[1]) + 0.01) : Infinity;
      return { side: 'outputs' as const, port, value: values[0], ambiguity };
    });
    const guess = guesses.length > 0 ? minBy(guesses, ({ ambiguity }) => ambiguity) : undefined;
    const loose = range(inputs.size).filter((input) => inputs.values(input).length > 1);
    // An ambiguous output waits until the inputs have been narrowed, which usually settles it.
    const waits = guess && guess.ambiguity > 0.5 && paired.size > 0 && loose.some((input) => urgency[input] > 0);
    if (guess && guess.ambiguity < Infinity && !waits) return guess;
    if (loose.length === 0) return undefined;
    const port = minBy(loose, (input) => inputs.values(input).length / (urgency[input] + 1e-9));
    const values = inputs.values(port).filter((value) => !partners || value >> 1 === partners[port]);
    const likely = guesses.map((own) => this.pairOf(own.port, own.value));
    return {
      side: 'inputs',
      port,
      value: minBy(
        values,
        (value) => inputDistance(likely, port, value) + 1e-6 * (value & 1) + 1e-7 * Number(value >> 1 !== port),
      ),
    };
  }
}

function demandsOf([ours, theirs]: OutputPair): Demand[] {
  return [0, 1].map((side) => ({ cubes: ours.sets[side].cubes ?? [], avoided: theirs.sets[1 - side] }));
}

function settledInputs(inputs: MappingCube): [number, number][] {
  return range(inputs.size).flatMap((input): [number, number][] =>
    inputs.values(input).length === 1 ? [[input, inputs.values(input)[0]]] : [],
  );
}

export function weightOf({ weights, isBottleneck }: PinWeights, partners: readonly number[]): number {
  const taken = partners.map((partner, input) => weights[input][partner]);
  return isBottleneck ? Math.max(0, ...taken) : sum(taken);
}

/** The best bipartite matching in a cube, which no mapping in it can beat. */
function bestWithin(inputs: MappingCube, objective: PinWeights): { partners: number[]; weight: number } {
  const weights = objective.weights.map((row, input) => {
    const allowed = new Set(inputs.values(input).map((value) => value >> 1));
    return row.map((weight, pin) => (allowed.has(pin) ? weight : Infinity));
  });
  const partners = objective.isBottleneck ? bottleneckMatching(weights) : lightestMatching(weights);
  return { partners, weight: weightOf(objective, partners) };
}

/** Whether two functions agree under a mapping wherever both are specified. */
function agree(first: PartialFunction, second: PartialFunction, { inputs, outputs }: Mapping): boolean {
  const { bdd } = second;
  const mapped = bdd.substitution(first.bdd, (input) => bdd.variable(inputs[input] >> 1) ^ (inputs[input] & 1));
  return first.outputs.every(({ on, off }, output) => {
    const theirs = second.outputs[outputs[output] >> 1];
    const [one, zero] = outputs[output] & 1 ? [off, on] : [on, off];
    return !bdd.intersects(mapped(one), theirs.off) && !bdd.intersects(mapped(zero), theirs.on);
  });
}
