import { sumOfProducts } from '../../logic/bdd/cubes';
import { type Bdd, FALSE, not, TRUE } from '../../logic/bdd/manager';
import { groupBy, range } from '../../logic/collections';
import { codesOf, type Machine } from '../../model/machine';
import { nextStateRegions } from '../../model/table';
import { NameMaker } from '../../model/name-maker';
import { RESERVED, RESERVED_IN_2008 } from './syntax/tokens';

const OWN_NAMES =
  'clk rst state next_state state_t rtl ieee std work std_logic std_logic_vector std_logic_1164 rising_edge string enum_encoding inputs outputs true false'.split(
    ' ',
  );

function identifier(name: string, prefix: string): string {
  const plain = name
    .normalize('NFKD')
    .replace(/\p{M}/gu, '')
    .replace(/[^A-Za-z0-9]+/g, '_')
    .replace(/^_|_$/g, '');
  return /^[A-Za-z]/.test(plain) ? plain : prefix + plain;
}

const indented = (lines: readonly string[]): string[] => lines.map((line) => (line === '' ? line : `  ${line}`));

/** A machine as VHDL-93 in two processes. An unspecified next state holds, and an unspecified output is 0. */
export function writeVhdl(machine: Machine): string {
  const maker = new NameMaker([...RESERVED, ...RESERVED_IN_2008, ...OWN_NAMES], (name) => name.toLowerCase());
  const entity = maker.make(identifier(machine.name, 'machine_'));
  const side = (
    names: readonly string[],
    vector: string,
    mode: string,
  ): { bits: string[]; signals: string[]; ports: string[] } => {
    if (machine.namedPorts || names.length === 0) {
      const bits = names.map((name) => maker.make(identifier(name, 'port_')));
      return { bits, signals: bits, ports: bits.map((name) => `${name} : ${mode} std_logic`) };
    }
    const bits = range(names.length).map((position) => `${vector}(${names.length - 1 - position})`);
    return { bits, signals: [vector], ports: [`${vector} : ${mode} std_logic_vector(${names.length - 1} downto 0)`] };
  };
  const [inputs, outputs] = [side(machine.inputs, 'inputs', 'in'), side(machine.outputs, 'outputs', 'out')];
  const states = machine.states.map(({ name }) => maker.make(identifier(name, 's')));
  const ports = ['clk : in std_logic', 'rst : in std_logic', ...inputs.ports, ...outputs.ports];
  const codes = codesOf(machine);
  const arms = states.flatMap((name, state) => [
    `when ${name} =>`,
    ...indented(armOf(machine, state, inputs.bits, outputs.bits, states)),
  ]);
  const defaults = outputs.signals.map((name) => `${name} <= ${name === 'outputs' ? "(others => '0')" : "'0'"};`);
  const separated = (items: readonly string[], separator: string): string[] =>
    items.map((item, index) => item + (index < items.length - 1 ? separator : ''));
  return [
    'library ieee;',
    'use ieee.std_logic_1164.all;',
    '',
    `entity ${entity} is`,
    ...indented(['port (', ...indented(separated(ports, ';')), ');']),
    'end entity;',
    '',
    `architecture rtl of ${entity} is`,
    ...indented([
      ...(states.join(', ').length < 90
        ? [`type state_t is (${states.join(', ')});`]
        : ['type state_t is (', ...indented(separated(states, ',')), ');']),
      ...(codes
        ? ['attribute enum_encoding : string;', `attribute enum_encoding of state_t : type is "${codes.join(' ')}";`]
        : []),
      'signal state, next_state : state_t;',
    ]),
    'begin',
    ...indented([
      'process (clk)',
      'begin',
      ...indented([
        'if rising_edge(clk) then',
        ...indented([
          "if rst = '1' then",
          `  state <= ${states[machine.starts[0]]};`,
          'else',
          '  state <= next_state;',
          'end if;',
        ]),
        'end if;',
      ]),
      'end process;',
      '',
      `process (${['state', ...inputs.signals].join(', ')})`,
      'begin',
      ...indented(['next_state <= state;', ...defaults, 'case state is', ...indented(arms), 'end case;']),
      'end process;',
    ]),
    'end architecture;',
    '',
  ].join('\n');
}

function armOf(
  machine: Machine,
  state: number,
  inputs: readonly string[],
  outputs: readonly string[],
  states: readonly string[],
): string[] {
  const { bdd } = machine;
  const conditionOf = (guard: Bdd, free: Bdd): string => {
    const products = sumOfProducts(bdd, guard, bdd.or(guard, free), inputs.length).map((cube) =>
      inputs.flatMap((name, input) => (cube[input] === '-' ? [] : `${name} = '${cube[input]}'`)),
    );
    return products
      .map((literals) =>
        literals.length > 1 && products.length > 1 ? `(${literals.join(' and ')})` : literals.join(' and '),
      )
      .join(' or ');
  };
  const lines: string[] = [];
  const moves = nextStateRegions(machine, state).filter(({ to }) => to.length > 0 && to[0] !== state);
  let taken = FALSE;
  moves.forEach(({ guard, to }, index) => {
    const assignment = `next_state <= ${states[to[0]]};`;
    if (guard === TRUE) lines.push(assignment);
    else
      lines.push(
        guard === not(taken) ? 'else' : `${index === 0 ? 'if' : 'elsif'} ${conditionOf(guard, taken)} then`,
        `  ${assignment}`,
      );
    taken = bdd.or(taken, guard);
  });
  if (lines.length > 1) lines.push('end if;');
  const { on } = machine.states[state];
  for (const [guard, raised] of groupBy(range(outputs.length), (output) => on[output])) {
    const assignments = raised.map((output) => `${outputs[output]} <= '1';`);
    if (guard === TRUE) lines.push(...assignments);
    else if (guard !== FALSE) lines.push(`if ${conditionOf(guard, FALSE)} then`, ...indented(assignments), 'end if;');
  }
  return lines.length > 0 ? lines : ['null;'];
}
