library ieee;
use ieee.std_logic_1164.all;

entity detector is
  port (clk, rst, d : in std_logic; found : out std_logic);
end entity;

architecture rtl of detector is
  subtype state_t is std_logic_vector(2 downto 0);
  constant idle  : state_t := "000";
  constant one   : state_t := "001";
  constant again : state_t := "011";
  constant both  : state_t := "010";
  constant spare : state_t := "110";
  signal state : state_t := idle;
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
          when others => state <= idle;
        end case;
      end if;
    end if;
  end process;
  found <= '1' when state = both else '0';
end architecture;
