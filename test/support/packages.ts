import { mkdirSync } from 'node:fs';
import { dirname } from 'node:path';
import { scratchFile } from './cli';

export const PACKAGE = 'package phases is type phase is (IDLE, RUN, SPARE); end package;\n';

/** Its state `SPARE` is unreachable, which shows only where `PACKAGE` is found. */
export const MACHINE = `use work.phases.all;
entity pump is port (clk, rst, go : in bit; busy : out bit); end entity;
architecture rtl of pump is
  signal state : phase;
begin
  process (clk, rst) begin
    if rst = '1' then state <= IDLE;
    elsif clk'event and clk = '1' then
      case state is
        when IDLE => if go = '1' then state <= RUN; end if;
        when RUN => state <= IDLE;
        when SPARE => state <= IDLE;
      end case;
    end if;
  end process;
  busy <= '1' when state = RUN else '0';
end architecture;
`;

export const findsSpare = (found) => found.some(({ code }) => code === 'unreachable-state');

/** Writes a scratch file, with the folders that it needs, and gives its path. */
export function savedFile(name, text) {
  mkdirSync(dirname(scratchFile(name)), { recursive: true });
  return scratchFile(name, text);
}
