-- Right answer: no unreachable state. The literal that is never returned must follow every new width.
library ieee;
use ieee.std_logic_1164.all;
use ieee.numeric_std.all;
entity dut is
  port (clk, rst, a, b : in std_logic; d : in std_logic_vector(3 downto 0);
        y : out std_logic_vector(3 downto 0));
end entity;
architecture rtl of dut is
  subtype state_t is std_logic_vector(1 downto 0);
  signal state : state_t := "00";
  function following (now : state_t; go : std_logic) return state_t is
  begin
    if now = "00" and go = '1' then
      return "01";
      if go = '1' then return "10"; end if;
    elsif now = "01" then
      return "10";
    end if;
    return "00";
  end;
begin
  state <= following(state, a) when rising_edge(clk);
  y <= "0001" when state = "10" else "0000";
end architecture;
