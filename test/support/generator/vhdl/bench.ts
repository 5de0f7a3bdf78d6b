/** The test bench, which drives many designs at once and prints one line for each run of each. */
import { times } from '../choices';
import type { Trace } from '../design';
import { CYCLES, MOMENTS, type Run } from '../stimulus';

export const MAX_PROBES = 16;
const SAMPLES = CYCLES * MOMENTS.length;

/** A probe is printed as two digits in base 64, from the character `0` on, after this is added to it. */
const OFFSET = 2048;
const UNDEFINED = -OFFSET;

export const PROBING_PACKAGE = `library ieee; use ieee.std_logic_1164.all;
package probing is
  type probe_values is array (0 to ${MAX_PROBES - 1}) of integer;
  function probe_number (bits : std_logic_vector) return integer;
end;
package body probing is
  function probe_number (bits : std_logic_vector) return integer is
    variable number : integer := 0;
  begin
    for index in bits'range loop
      if bits(index) /= '0' and bits(index) /= '1' then return ${UNDEFINED}; end if;
      number := 2 * number + boolean'pos(bits(index) = '1');
    end loop;
    return number;
  end;
end;`;

const RECORDER = `library ieee; use ieee.std_logic_1164.all; use std.textio.all; use work.probing.all;
entity recorder is
  generic (NAME : string; PROBES : natural);
  port (sample : in natural; y : in std_logic_vector(3 downto 0); probe : in probe_values := (others => 0));
end;
architecture recording of recorder is begin
  process (sample)
    type letters is array (std_ulogic) of character;
    constant LETTER : letters := "UX01ZWLH-";
    variable recorded : string(1 to ${SAMPLES} * (4 + 2 * PROBES));
    variable used, number : natural := 0;
  begin
    if sample > 0 then
      for index in 0 to 3 loop recorded(used + 4 - index) := LETTER(y(index)); end loop;
      used := used + 4;
      for index in 0 to PROBES - 1 loop
        number := 0;
        if probe(index) > ${UNDEFINED} and probe(index) < ${OFFSET} then number := probe(index) + ${OFFSET}; end if;
        recorded(used + 1) := character'val(48 + number / 64);
        recorded(used + 2) := character'val(48 + number mod 64);
        used := used + 2;
      end loop;
    end if;
    if sample = ${SAMPLES} then write(output, "trace " & NAME & " " & recorded & LF); end if;
  end process;
end;`;

export interface Instance {
  readonly label: string;
  readonly entity: string;
  readonly run: Run;
  readonly probeCount: number;
}

/** Each run's inputs are one vector, `rst & a & b & d`, which has its first value from power-up. */
export function benchText(instances: readonly Instance[]): string {
  const runs = [...new Set(instances.map(({ run }) => run))];
  const stimuli = runs.map(({ cycles }, index) => {
    const words = cycles.map(({ rst, a, b, d }) => `"${rst}${a}${b}${d.toString(2).padStart(4, '0')}"`);
    return `constant RUN_${index} : stimulus := (${words.join(', ')});
      signal inputs_${index} : std_logic_vector(6 downto 0) := RUN_${index}(0);`;
  });
  const signals = instances.map(
    ({ label, probeCount }) =>
      `signal ${label}_y : std_logic_vector(3 downto 0); ${probeCount ? `signal ${label}_probe : probe_values;` : ''}`,
  );
  const statements = instances.map(({ label, entity, run, probeCount }) => {
    const inputs = `inputs_${runs.indexOf(run)}`;
    const outputs = `y => ${label}_y${probeCount ? `, probe => ${label}_probe` : ''}`;
    return `${label} : entity work.${entity} port map (clk => clk, rst => ${inputs}(6), a => ${inputs}(5),
        b => ${inputs}(4), d => ${inputs}(3 downto 0), ${outputs});
      ${label}_recorder : entity work.recorder generic map ("${label}", ${probeCount})
        port map (sample => sample, ${outputs});`;
  });
  return `${RECORDER}
    library ieee; use ieee.std_logic_1164.all; use work.probing.all;
    entity bench is end;
    architecture driving of bench is
      type stimulus is array (0 to ${CYCLES - 1}) of std_logic_vector(6 downto 0);
      signal clk : std_logic := '0';
      signal sample : natural := 0;
      ${[...stimuli, ...signals].join('\n')}
    begin
      ${statements.join('\n')}
      process begin
        for cycle in stimulus'range loop
          ${runs.map((_, index) => `inputs_${index} <= RUN_${index}(cycle);`).join(' ')}
          wait for 4 ns; sample <= sample + 1; wait for 1 ns; clk <= '1';
          wait for 3 ns; sample <= sample + 1; wait for 2 ns; clk <= '0';
          wait for 3 ns; sample <= sample + 1; wait for 1 ns;
        end loop;
        wait;
      end process;
    end;`;
}

/** The traces in what the bench printed, by the labels of their instances. */
export function readTraces(printed: string): Map<string, Trace> {
  const traces = new Map<string, Trace>();
  for (const [, label, recorded] of printed.matchAll(/^trace (\w+) (.*)$/gm)) {
    const length = recorded.length / SAMPLES;
    const samples = times(SAMPLES, (sample) => recorded.slice(sample * length, (sample + 1) * length));
    traces.set(label, { outputs: samples.map((sample) => sample.slice(0, 4)), probes: samples.map(probesIn) });
  }
  return traces;
}

function probesIn(sample: string): (number | undefined)[] {
  return times((sample.length - 4) / 2, (index) => {
    const [high, low] = [4, 5].map((digit) => sample.charCodeAt(digit + 2 * index) - 48);
    const number = 64 * high + low - OFFSET;
    return number === UNDEFINED ? undefined : number;
  });
}
