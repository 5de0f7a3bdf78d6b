/** Pure functions for expressions to call. Each of these declares one, and most return its name. */
import type { Draft, VectorType } from './draft';

const BOUNDS = ['left', 'right', 'high', 'low'];

/** The element at one end of a vector, which shows the direction that the argument has. */
export function elementAtBound(draft: Draft, type: VectorType): string {
  const name = draft.freshName('end_of');
  const heading = `function ${name} (v : ${type}) return std_logic`;
  if (draft.uses('alias of a parameter', 0.3)) {
    const range = draft.pick(["v'length - 1 downto 0", "1 to v'length"]);
    draft.declareSubprogram(heading, [`alias w : ${type}(${range}) is v;`], ['return w(1);']);
  } else draft.declareSubprogram(heading, [], [`return v(v'${draft.pick(BOUNDS)});`]);
  return name;
}

/** A number from 0 to 3 that depends on the bounds of a vector. */
export function bound(draft: Draft, type: VectorType): string {
  const name = draft.freshName('bound_of');
  const value = draft.pick([...BOUNDS.map((attribute) => `v'${attribute}`), "v'length", "boolean'pos(v'ascending)"]);
  draft.declareSubprogram(
    `function ${name} (v : ${type}) return natural`,
    [],
    [`return (${value} + boolean'pos(v(v'left) = '1')) mod 4;`],
  );
  return name;
}

/** A number from 0 to the length of a vector, from a loop over its bits. */
export function scanning(draft: Draft, type: VectorType): string {
  const name = draft.freshName('scan');
  const range = draft.pick(["v'range", "v'reverse_range", "v'low to v'high", "v'high downto v'low + 1"]);
  const loop = (...body: string[]) => [`for i in ${range} loop`, body, 'end loop;'];
  const body = draft.oneOf({
    exit: () => loop("exit when v(i) = '1';", 'n := n + 1;'),
    next: () => loop("next when v(i) = '0';", 'n := n + 1;'),
    'return from a loop': () => loop("if v(i) = '1' then return i mod 4; end if;", 'n := 4;'),
    'while loop': () => ["while n < v'length and v(v'low + n) = '1' loop", ['n := n + 1;'], 'end loop;'],
    'exit or next of an outer loop': () => [
      `outer : for i in ${range} loop`,
      ['for j in 0 to 1 loop', [`${draft.pick(['exit', 'next'])} outer when j = 1 and v(i) = '1';`], 'end loop;'],
      ['n := n + 1;'],
      'end loop outer;',
    ],
  });
  draft.declareSubprogram(
    `function ${name} (v : ${type}) return natural`,
    ['variable n : natural := 0;'],
    [...body, 'return n;'],
  );
  return name;
}

/** A vector of the same length, with other bounds or another order of its bits. */
export function rearranging(draft: Draft, type: VectorType): string {
  const name = draft.freshName('rearranged');
  const [range, body] = draft.pick([
    ["v'reverse_range", "for i in v'range loop w(i) := v(i); end loop;"],
    ["v'range", "for i in v'range loop w(i) := v(v'high + v'low - i); end loop;"],
    ["v'length downto 1", 'w := v;'],
    ["0 to v'length - 1", 'w := v; w(0) := not w(0);'],
  ]);
  draft.declareSubprogram(
    `function ${name} (v : ${type}) return ${type}`,
    [`variable w : ${type}(${range});`],
    [body, 'return w;'],
  );
  return name;
}

/** A function of three bits for each vector type. They differ only in the type of their parameter. */
export function overloaded(draft: Draft): string {
  const name = draft.freshName('choose');
  draft.shuffled(['std_logic_vector', 'unsigned', 'signed']).forEach((type, offset) => {
    draft.declareSubprogram(`function ${name} (v : ${type}) return std_logic`, [], [`return v(v'low + ${offset});`]);
  });
  return name;
}

/** A whole call. The parameters have the names of ports, and hide them. */
export function callWithDefaults(draft: Draft, argument: () => string): string {
  const name = draft.freshName('gate');
  draft.declareSubprogram(
    `function ${name} (b : std_logic; a : std_logic := '1'; rst : std_logic := '0') return std_logic`,
    [],
    ['return (a and not b) xor rst;'],
  );
  const formals = draft.pick([[''], ['', ''], ['', 'rst => '], ['a => ', 'b => '], ['rst => ', 'b => ', 'a => ']]);
  return `${name}(${formals.map((formal) => formal + argument()).join(', ')})`;
}
