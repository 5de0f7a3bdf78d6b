import { CLI, scratchFile } from '../test/support/cli';
import { LspClient } from '../test/support/lsp-client';
import { design } from '../test/support/vhdl-styles';
import { editToDiagnostics, medianOf, report, timeProcess } from './measure';

/** About 100 lines: a machine of twelve states with a counter and a data register, in the `v := r` style. */
function machine(id) {
  const state = (index) => `M${id}_S${index % 12}`;
  const tests = ['a', 'b', 'x(0)', 'x(1)']
    .map((name) => `${name} = '1'`)
    .concat(`r${id}.count = ${(id % 13) + 2}`, 'x = "10"');
  const arms = Array.from(
    { length: 12 },
    (_, index) => `      when ${state(index)} =>
        v.count := ${index % 3 ? `r${id}.count + 1` : "(others => '0')"};
        if ${tests[(index + id) % 6]} ${index % 2 ? 'or' : 'and'} (${tests[(index * 5 + 1) % 4]}) then
          v.data := r${id}.data(6 downto 0) & ${index % 2 ? 'a' : 'not b'};
          v.state := ${state(index + 1)};
        end if;`,
  );
  const declarations = `  type state${id}_t is (${arms.map((_, index) => state(index)).join(', ')});
  type regs${id}_t is record
    state : state${id}_t;
    count : unsigned(3 downto 0);
    data : std_logic_vector(7 downto 0);
  end record;
  signal r${id}, next${id} : regs${id}_t;`;
  const statements = `  process (all)
    variable v : regs${id}_t;
  begin
    v := r${id};
    case r${id}.state is
${arms.join('\n')}
    end case;
    next${id} <= v;
  end process;

  process (clk)
  begin
    if rising_edge(clk) then
      r${id} <= next${id};
      if rst = '1' then
        r${id}.state <= ${state(0)};
      end if;
    end if;
  end process;

`;
  return { declarations, statements };
}

function file(machines) {
  const parts = Array.from({ length: machines }, (_, id) => machine(id));
  return design(
    parts.map(({ declarations }) => declarations).join('\n'),
    parts.map(({ statements }) => statements).join('\n'),
  );
}

export async function run() {
  for (const text of [file(10), file(100)]) {
    const lines = `${text.split('\n').length} lines`;
    const cold = await timeProcess(3, process.execPath, CLI, 'analyze', scratchFile('large.vhd', text));
    report(`${lines}, analyze as a whole process`, cold.milliseconds, 'ms');
    report(`${lines}, peak memory`, cold.megabytes, 'MB');
    const client = await LspClient.start({ analysis: { delay: 0 } });
    await client.open('untitled:large', text, 'vhdl');
    await client.diagnosticsWhen('untitled:large');
    const edit = (round) =>
      editToDiagnostics(
        client,
        'untitled:large',
        text.replace("a = '1'", `a = '1'${" and b = '0'".repeat(round + 1)}`),
      );
    report(`${lines}, edit to diagnostics`, await medianOf(11, edit), 'ms');
    await client.stop();
  }
}
