/** Prints a complete random table as VHDL, in each of the ways in which people write state machines. */
import { vectors } from './properties';

function entity({ inputs, outputs }) {
  return `library ieee;
use ieee.std_logic_1164.all;
entity dut is
  port (clk, rst : in std_logic; x : in std_logic_vector(${inputs - 1} downto 0); y : out std_logic_vector(${outputs - 1} downto 0));
end entity;`;
}

const literals = (table) => table.entries.map((_, state) => `s${state}`);
const enumeration = (table) => `type state_t is (${literals(table).join(', ')});`;
const oneHot = (table, state) => `"${(1 << state).toString(2).padStart(table.entries.length, '0')}"`;

/** An `if` over the input vectors, with the last as its `else`. */
function byInput(table, state, action) {
  const tests = vectors(table.inputs);
  const heads = tests.map((vector, input) =>
    input === tests.length - 1 ? 'else' : `${input ? 'elsif' : 'if'} x = "${vector}" then`,
  );
  return `${table.entries[state].map((entry, input) => `${heads[input]}\n  ${action(entry)}`).join('\n')}\nend if;`;
}

function byState(table, selector, action, { name = (state) => `s${state}`, others = '' } = {}) {
  const arms = table.entries.map((_, state) => `when ${name(state)} =>\n${byInput(table, state, action)}`);
  return `case ${selector} is\n${arms.join('\n')}\n${others}\nend case;`;
}

function alternatives(table, value, name = (state) => `s${state}`) {
  return table.entries
    .flatMap((row, state) =>
      row.map(
        (entry, input) => `${value(entry)} when state = ${name(state)} and x = "${vectors(table.inputs)[input]}" else`,
      ),
    )
    .join('\n');
}

const outputs = (table, name?) => `y <= ${alternatives(table, (entry) => `"${entry.outputs}"`, name)} (others => '0');`;
const clocked = (reset, body) =>
  `process (clk) begin if rising_edge(clk) then if rst = '1' then ${reset} else\n${body}\nend if; end if; end process;`;

function coded(table, declarations, name) {
  const body = byState(table, 'state', ({ to }) => `state <= ${name(to)};`, {
    name,
    others: `when others => state <= ${name(0)};`,
  });
  return [declarations, `${clocked(`state <= ${name(0)};`, body)}\n${outputs(table, name)}`];
}

/** Each style gives the declarations and the statements of an architecture. */
const STYLES = {
  'one process': (table) => [
    `${enumeration(table)} signal state : state_t;`,
    `${clocked(
      'state <= s0;',
      byState(table, 'state', ({ to }) => `state <= s${to};`),
    )}\n${outputs(table)}`,
  ],
  'two processes, asynchronous low reset': (table) => [
    `${enumeration(table)} signal state, following : state_t; signal rst_n : std_logic;`,
    `rst_n <= not rst;
    process (clk, rst_n) begin if rst_n = '0' then state <= s0; elsif clk'event and clk = '1' then state <= following; end if; end process;
    process (all) begin following <= state; y <= (others => '0');
    ${byState(table, 'state', ({ to, outputs }) => `following <= s${to}; y <= "${outputs}";`)} end process;`,
  ],
  'a record': (table) => [
    `${enumeration(table)} type regs_t is record state : state_t; end record; constant INITIAL : regs_t := (state => s0); signal r, rin : regs_t;`,
    `process (all) variable v : regs_t; begin v := r;
    ${byState(table, 'r.state', ({ to, outputs }) => `v.state := s${to}; y <= "${outputs}";`)}
    if rst then v := INITIAL; end if; rin <= v; end process;
    process begin wait until rising_edge(clk); r <= rin; end process;`,
  ],
  'a variable': (table) => [
    `${enumeration(table)} signal state : state_t;`,
    `process (clk) variable now : state_t; begin if rising_edge(clk) then
    ${byState(table, 'now', ({ to }) => `now := s${to};`)} if rst = '1' then now := s0; end if; end if; state <= now; end process;\n${outputs(table)}`,
  ],
  'concurrent statements': (table) => [
    `${enumeration(table)} signal state, following : state_t;`,
    `following <= s0 when rst = '1' else ${alternatives(table, ({ to }) => `s${to}`)} state;\nstate <= following when rising_edge(clk);\n${outputs(table)}`,
  ],
  'only ifs': (table) => [
    `${enumeration(table)} signal state : state_t;`,
    `${clocked('state <= S0;', table.entries.map((_, state) => `if S${state} = state then ${byInput(table, state, ({ to }) => `state <= S${to};`)} end if;`).join('\n'))}\n${outputs(table)}`,
  ],
  'a function': (table) => [
    `${enumeration(table)} signal state : state_t;
    function step(s : state_t; x : std_logic_vector) return state_t is begin ${byState(table, 's', ({ to }) => `return s${to};`)} end function;`,
    `${clocked('state <= s0;', 'state <= step(state, x);')}\n${outputs(table)}`,
  ],
  'one-hot constants': (table) => {
    const subtype = `std_logic_vector(${table.entries.length - 1} downto 0)`;
    const constants = literals(table).map((name, state) => `constant ${name} : ${subtype} := ${oneHot(table, state)};`);
    return coded(table, `${constants.join('\n')}\nsignal state : ${subtype};`, (state) => `s${state}`);
  },
  'integer constants': (table) => {
    const constants = literals(table).map((name, state) => `constant ${name} : natural := ${state};`);
    return coded(table, `${constants.join('\n')}\nsignal state : natural range 0 to 7;`, (state) => `s${state}`);
  },
  'bare literals': (table) =>
    coded(table, `signal state : std_logic_vector(${table.entries.length - 1} downto 0);`, (state) =>
      oneHot(table, state),
    ),
};

export const STYLE_NAMES = Object.keys(STYLES);

export function toVhdl(table, style) {
  const [declarations, statements] = STYLES[style](table);
  return `${entity(table)}\narchitecture rtl of dut is\n${declarations}\nbegin\n${statements}\nend architecture;\n`;
}

/** Whether the next state depends on the state, and two states are entered; otherwise the register is no machine. */
export function isMachine({ entries }) {
  const targets = entries.map((row) => row.map(({ to }) => to));
  return new Set(targets.map(String)).size > 1 && new Set([0, ...targets.flat()]).size > 1;
}

/** An architecture with the usual ports around the given declarations and statements. */
export function design(declarations, statements, { generics = '', context = '' } = {}) {
  return `${context}library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
entity dut is ${generics}
  port (clk, rst, a, b : in std_logic; x : in std_logic_vector(1 downto 0); y : out std_logic);
end entity;
architecture rtl of dut is
${declarations}
begin
${statements}
end architecture;
`;
}

export { clocked };
