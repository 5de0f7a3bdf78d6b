library ieee;
use ieee.std_logic_1164.all;

entity detector is
  port (clk, rst, d : in std_logic; found : out std_logic);
end entity;

architecture rtl of detector is
  type state_t is (idle, one, again, both, spare);
  attribute syn_encoding : string;
  attribute syn_encoding of state_t : type is "000 001 011 010 110";
  signal state : state_t;
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if rst = '1' then
        state <= idle;
      else
        case state is
          when idle => if d = '1' then state <= one; end if;
          when one => if d = '1' then state <= again; else state <= both; end if;
          when again => if d = '1' then state <= one; else state <= both; end if;
          when both => state <= idle;
          when spare => state <= idle;
        end case;
      end if;
    end if;
  end process;
  found <= '1' when state = both else '0';
end architecture;
