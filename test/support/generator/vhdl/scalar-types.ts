/** Enumerations and integer subtypes other than the state's, and their attributes. */
import { times } from '../choices';
import { below, type Bounded, type Draft } from './draft';

export interface Opcode {
  readonly signal: string;
  readonly type: string;
  readonly literals: readonly string[];
  /** A subtype of the second and third literal, in either direction. */
  readonly subtype: string;
}

/** Declares a signal of a new enumeration, which an integer selects the value of. */
export function opcode(draft: Draft, selector: Bounded): Opcode {
  const signal = draft.freshName('op');
  const [type, subtype] = [`${signal}_t`, `${signal}_middle`];
  const literals = times(draft.between(4, 5), (position) => `${signal.toUpperCase()}_${'ABCDE'[position]}`);
  const range = draft.pick([`${literals[1]} to ${literals[2]}`, `${literals[2]} downto ${literals[1]}`]);
  draft.declare(
    `type ${type} is (${literals.join(', ')});`,
    `subtype ${subtype} is ${type} range ${range};`,
    `signal ${signal} : ${type};`,
  );
  const position = below(selector, literals.length);
  const decoded = literals.slice(1).map((literal, index) => `${literal} when ${position} = ${index} else `);
  const value = draft.chance(0.5) ? `${type}'val(${position})` : `${decoded.join('')}${literals[0]}`;
  draft.statements.push(`${signal} <= ${value};`);
  draft.signals.push(signal);
  return { signal, type, literals, subtype };
}

export function enumerationTest(draft: Draft, selector: Bounded): string {
  const { signal, type, literals, subtype } = opcode(draft, selector);
  const value = draft.oneOf({
    'enumeration literal': () => draft.pick(literals),
    'bound of an enumeration': () => `${draft.pick([type, subtype])}'${draft.pick(['left', 'right', 'high', 'low'])}`,
    'neighbour in an enumeration': () => `${type}'${draft.pick(['succ', 'pred', 'leftof', 'rightof'])}(${literals[2]})`,
    'position in a subtype': () => `${type}'val(${subtype}'pos(${literals[2]}))`,
  });
  return `(${signal} ${draft.pick(['=', '=', '/=', '<', '>='])} ${value})`;
}

/** A constant integer that is written as an attribute of a new subtype. */
export function subtypeAttribute(draft: Draft): Bounded {
  const name = draft.freshName('span');
  const { text: range, indexes } = draft.indexRange(3);
  const [left, middle, right] = indexes;
  const values: Record<string, number> = { left, right, high: middle + 1, low: middle - 1 };
  if (draft.uses('attribute of an array subtype', 0.4)) {
    draft.declare(`subtype ${name} is std_logic_vector(${range});`);
    values.length = 3;
  } else {
    draft.features.add('attribute of an integer subtype');
    draft.declare(`subtype ${name} is ${draft.pick(['integer', 'natural'])} range ${range};`);
    values[`succ(${middle})`] = middle + 1;
    values[`pred(${middle})`] = middle - 1;
    values[`leftof(${middle})`] = left;
    values[`rightof(${middle})`] = right;
  }
  const [attribute, value] = draft.pick(Object.entries(values));
  // The bounds allow for either neighbour, so that the design is legal whichever way `leftof` goes in a subtype.
  const margin = attribute.includes('of(') ? 2 : 0;
  return { text: `${name}'${attribute}`, low: value - margin, high: value + margin };
}
