/** The `match` command: whether two functions are the same up to the order and polarity of their ports. */
import { partialFunction } from '../../analysis/circuit/partial-function';
import { countSolutions } from '../../logic/bdd/measure';
import { type Budget, withinBudget } from '../../logic/budget';
import { type Mapping, Matcher, type MatchOptions, type PinWeights, weightOf } from '../../logic/matching/match';
import type { PartialFunction } from '../../logic/matching/point-set';
import type { Circuit } from '../../model/circuit';
import { Refusal } from '../../model/refusal';
import { counted, quoted } from '../../model/wording';

export const CRITERIA = ['delay', 'power'] as const;

type Figures = ReadonlyMap<string, number>;

export interface MatchingOptions extends MatchOptions {
  /** How many mappings to give. */
  readonly limit?: number;
  readonly best?: (typeof CRITERIA)[number];
  /** For the first function's inputs. */
  readonly arrival?: Figures;
  readonly activity?: Figures;
  /** For the second's. */
  readonly pinDelay?: Figures;
  readonly pinLoad?: Figures;
}

export interface Matching {
  readonly mappings: readonly Mapping[];
  /** Whether the search ended, so that these are all the mappings, or this is the best. */
  readonly complete: boolean;
  readonly cost?: number;
  /** Why there is none. */
  readonly reason?: string;
}

function figuresOf({ name, inputs }: Circuit, given: Figures | undefined, otherwise: number): number[] {
  const stray = [...(given?.keys() ?? [])].find((net) => !inputs.includes(net));
  if (stray !== undefined) throw new Refusal(`${quoted(name)} has no input ${quoted(stray)}.`);
  return inputs.map((net) => given?.get(net) ?? otherwise);
}

/** How many outputs a change of one input is expected to change. */
function sensitivity({ bdd, inputCount, outputs }: PartialFunction, input: number): number {
  const points = outputs.map(({ on }) =>
    countSolutions(bdd, bdd.xor(bdd.cofactor(on, input, false), bdd.cofactor(on, input, true)), inputCount),
  );
  return Number((points.reduce((a, b) => a + b, 0n) << 40n) >> BigInt(inputCount)) / 2 ** 40;
}

/** Equations 7 and 8 of Wang and Hwang. */
function objectiveOf(first: Circuit, second: Circuit, pins: PartialFunction, options: MatchingOptions): PinWeights {
  if (options.best === 'delay') {
    const delays = figuresOf(second, options.pinDelay, 0);
    return {
      weights: figuresOf(first, options.arrival, 0).map((arrival) => delays.map((delay) => arrival + delay)),
      isBottleneck: true,
    };
  }
  const costs = figuresOf(second, options.pinLoad, 1).map((load, pin) => load * sensitivity(pins, pin));
  return {
    weights: figuresOf(first, options.activity, 0.5).map((activity) => costs.map((cost) => activity * cost)),
    isBottleneck: false,
  };
}

export function matchCircuits(first: Circuit, second: Circuit, options: MatchingOptions, budget: Budget): Matching {
  for (const side of ['input', 'output'] as const) {
    const [ours, theirs] = [first, second].map((circuit) => circuit[`${side}s`].length);
    if (ours !== theirs)
      return {
        mappings: [],
        complete: true,
        reason: `The first has ${counted(ours, side)} and the second has ${theirs}.`,
      };
  }
  const [ours, theirs] = [first, second].map((circuit) => partialFunction(circuit, budget));
  const matcher = new Matcher(ours, theirs, options, budget);
  const objective = options.best && objectiveOf(first, second, theirs, options);
  const search = matcher.mappings(objective);
  const found = search.next();
  if (found.done) {
    const { misfit } = matcher;
    const reason =
      misfit === undefined
        ? `Under every mapping some output is 1 in one and 0 in the other. The search ruled them all out in ${counted(matcher.explored, 'case')}.`
        : `Output ${quoted(first.outputs[misfit])} has more ones or more zeros than its partner can have.`;
    return { mappings: [], complete: true, reason };
  }
  const mappings = [found.value];
  const limit = objective ? Infinity : (options.limit ?? 0);
  const complete =
    limit > 0 &&
    withinBudget(() => {
      for (const mapping of search) if (mappings.push(mapping) > limit) return false;
      return true;
    }) === true;
  if (!objective) return { mappings: mappings.slice(0, Math.max(1, limit)), complete };
  const best = mappings[mappings.length - 1];
  return {
    mappings: [best],
    complete,
    cost: weightOf(
      objective,
      best.inputs.map((value) => value >> 1),
    ),
  };
}

function mappingText(first: Circuit, second: Circuit, mapping: Mapping): string {
  const line = (side: 'inputs' | 'outputs'): string =>
    mapping[side]
      .map((value, port) => `${first[side][port]} = ${value & 1 ? 'not ' : ''}${second[side][value >> 1]}`)
      .join(', ');
  return `Inputs: ${line('inputs')}\nOutputs: ${line('outputs')}`;
}

export function matchingText(first: Circuit, second: Circuit, { mappings, reason }: Matching): string {
  return reason === undefined
    ? `They match.\n${mappings.map((mapping) => mappingText(first, second, mapping)).join('\n\n')}`
    : `They do not match. ${reason}`;
}
