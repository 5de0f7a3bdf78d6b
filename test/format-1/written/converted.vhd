library ieee;
use ieee.std_logic_1164.all;

entity detector is
  port (
    clk : in std_logic;
    rst : in std_logic;
    d : in std_logic;
    found : out std_logic
  );
end entity;

architecture rtl of detector is
  type state_t is (idle, one, both, again, spare);
  signal state, next_state : state_t;
begin
  process (clk)
  begin
    if rising_edge(clk) then
      if rst = '1' then
        state <= idle;
      else
        state <= next_state;
      end if;
    end if;
  end process;

  process (state, d)
  begin
    next_state <= state;
    found <= '0';
    case state is
      when idle =>
        if d = '1' then
          next_state <= one;
        end if;
      when one =>
        if d = '0' then
          next_state <= both;
        else
          next_state <= again;
        end if;
      when both =>
        next_state <= idle;
        found <= '1';
      when again =>
        if d = '0' then
          next_state <= both;
        else
          next_state <= one;
        end if;
      when spare =>
        next_state <= idle;
    end case;
  end process;
end architecture;
