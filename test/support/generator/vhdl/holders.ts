/** Declares the objects that hold the state. */
import type { Draft } from './draft';
import type { Plan } from './plan';
import type { StateType } from './state-types';

export function declareState(draft: Draft, { type, holder, state, shape, initial }: Plan): void {
  const { indication, values } = type;
  const initially = (write: (value: string) => string = (value) => value): string =>
    initial === undefined ? '' : ` := ${write(values[initial])}`;
  const hasNext = shape === 'two processes' || shape === 'concurrent assignments';
  const sharesWithNext = hasNext && holder === 'signal' && draft.chance(0.5);
  if (holder === 'variable') {
    draft.locals.push(`variable state : ${indication}${initially()};`);
  } else if (holder === 'record field') {
    const aggregate = (value: string): string => draft.pick([`('0', ${value})`, `(state => ${value}, spare => '0')`]);
    draft.declare(
      'type registers_t is record',
      ['spare : std_logic;', `state : ${indication};`],
      'end record;',
      `signal r : registers_t${initially(aggregate)};`,
    );
  } else if (holder === 'array element') {
    draft.declare(
      `type slots_t is array (${draft.indexRange(2, draft.between(0, 1)).text}) of ${indication};`,
      `signal slots : slots_t${initially((value) => `(others => ${value})`)};`,
    );
  } else if (type.kind !== 'enumeration' && !sharesWithNext && draft.uses('declaration shared with data', 0.2)) {
    draft.declare(`signal state, sampled : ${indication}${initially()};`);
    driveSampled(draft, type);
  } else {
    draft.declare(`signal state${sharesWithNext ? ', nxt' : ''} : ${indication}${initially()};`);
  }
  if (hasNext && !sharesWithNext) draft.declare(`signal nxt : ${indication}${draft.chance(0.3) ? initially() : ''};`);
  draft.addProbe({ name: state, ...type.shape, isRegister: true }, type.numberOf(state), holder === 'variable');
}

/** A signal that has the state's subtype but holds data, and uses all of that subtype. */
function driveSampled(draft: Draft, { bounds, shape, hasUndefinedBits }: StateType): void {
  draft.signals.push('sampled');
  if (bounds) {
    draft.statements.push(`sampled <= ${bounds[1]} when a = '1' else ${bounds[0]};`);
    draft.registerTests.push(() => `sampled = ${bounds[1]}`);
    return;
  }
  const { indexes = [] } = shape;
  for (const index of indexes) {
    const source = `d(${index % 4})`;
    draft.statements.push(`sampled(${index}) <= ${hasUndefinedBits ? source : `to_bit(${source})`};`);
  }
  draft.registerTests.push(() => `sampled(${draft.pick(indexes)}) = '1'`);
}
