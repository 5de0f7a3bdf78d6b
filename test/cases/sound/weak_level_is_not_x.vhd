-- Right answer: no findings: a pulled-up line is 'H', which is neither '0' nor '1' and yet no X, so WEAK is reached.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
entity dut is
  port (clk, rst, a, b : in std_logic; d : in std_logic_vector(3 downto 0);
        y : out std_logic_vector(3 downto 0));
end entity;
architecture rtl of dut is
  type state_t is (IDLE, WEAK);
  signal state : state_t;
  signal line : std_logic;
begin
  line <= '0' when b = '1' else 'Z';
  line <= 'H';
  process (clk)
  begin
    if rising_edge(clk) then
      if rst = '1' or state = WEAK or is_x(line) then
        state <= IDLE;
      elsif line /= '0' and line /= '1' then
        state <= WEAK;
      end if;
    end if;
  end process;
  y <= "0001" when state = WEAK else "0000";
end architecture;
