import assert from 'node:assert/strict';
import { marked, unmarked } from '../support/designs';
import { design } from '../support/vhdl-styles';

const inProcess = (statements) => design('', `process (all) begin\n${statements}\nend process;`);

const CASES = {
  'ticks and characters': inProcess(`y <= std_logic'('1') when x'length = 2 and character'pos('(') = 40 else '0';`),
  literals: design(
    'constant K : real := 16#f.f#e+2; constant T : time := 1.5 ns; constant B : bit_vector := 12ux"f_f"; signal \\a b\\ : bit;',
    '',
  ),
  'block comments': design('/* signal ; -- */', '-- /*'),
  PSL: design('', 'default clock is rising_edge(clk);\nassert always {a; b} |=> y;\nc : cover {a};'),
  'external names and forces': inProcess("<< signal .tb.u.s : std_logic >> <= force '1'; y <= release;"),
  'generates with alternatives': design(
    '',
    "g : if one : true generate begin end one; elsif false generate else two : generate end; end generate;\nh : case 1 generate when 0 => y <= '0'; when others => end generate;",
  ),
  'protected, physical and access types': design(
    'type p is protected procedure go; end protected; type p is protected body procedure go is begin end; end protected body;\ntype d is range 0 to 9 units mm; cm = 10 mm; end units; type r is access string;',
    '',
  ),
  'contexts, configurations and generic packages':
    'context c is library ieee; end context;\npackage g is generic (type t; function f(a : t) return t is <>); end;\npackage i is new work.g generic map (t => bit);\nconfiguration k of e is for rtl for all : u use entity work.v; end for; end for; end;',
  'words that only VHDL-2008 reserves': design('signal force, context, default : bit;', 'force <= context;'),
  'a missing operand': inProcess('y <= a and «syntax-error|;»\ny <= b;'),
  'a missing semicolon': inProcess('y <= «syntax-error|a»\ny <= b;'),
  'a missing parenthesis': inProcess("if (a = '1' «syntax-error|then» y <= a; end if;"),
  'a missing end if': inProcess("«syntax-error|if a = '1' then» y <= a;"),
  'a stray character': design('signal s : «syntax-error|$» bit;', 'y <= a;'),
  'two errors': inProcess('y <= «syntax-error|;»\nnull;\ny <= a «syntax-error|b»;'),
};

describe('VHDL syntax', () => {
  for (const [name, text] of Object.entries(CASES))
    it(name, () => assert.equal(marked(unmarked(text), 'dut.vhd'), text));
});
