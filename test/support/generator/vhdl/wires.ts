/** Names besides the ports and registers that expressions may read. */
import type { Draft } from './draft';
import { bit, integer, vector } from './expressions';

export function addWires(draft: Draft, isRisingEdge: boolean): void {
  if (draft.uses('alias of a port', 0.15)) {
    const { text, indexes } = draft.indexRange(3);
    draft.declare(`alias part : std_logic_vector(${text}) is d(3 downto 1);`);
    draft.vectorNames.push({ name: 'part', type: 'std_logic_vector', indexes });
  }
  if (draft.uses('generic', 0.1)) {
    draft.generics.push(`LIMIT : natural := ${draft.between(0, 3)}`);
    draft.integerNames.push({ text: 'LIMIT', low: 0, high: 3 });
  }
  if (draft.uses('vector signal', 0.2)) addVectorSignal(draft);
  if (draft.uses('integer signal', 0.1)) {
    const { text, low, high } = integer(draft, draft.depth);
    draft.declare(`signal amount : integer := ${low};`);
    draft.statements.push(`amount <= ${text};`);
    draft.signals.push('amount');
    draft.integerNames.push({ text: 'amount', low, high });
  }
  // The delay ends after the rising edge, and before the falling one.
  if (isRisingEdge && draft.uses('delayed input', 0.06)) {
    draft.declare("signal a_late : std_logic := '0';");
    draft.statements.push(`a_late <= ${draft.pick(['', 'transport '])}a after 7 ns;`);
    draft.signals.push('a_late');
    draft.addBitProbe('a_late', false);
    draft.registerTests.push(() => "a = '1' and a_late = '0'");
  }
  if (draft.uses('metavalue', 0.07)) addMetavalue(draft);
}

function addVectorSignal(draft: Draft): void {
  const type = draft.pick(['std_logic_vector', 'unsigned', 'signed'] as const);
  const { text, indexes } = draft.indexRange(4);
  const statements = draft.oneOf({
    'whole assignment': () => [`mixed <= ${vector(draft, type, 4, draft.depth)};`],
    'assignment by elements': () => indexes.map((index) => `mixed(${index}) <= ${bit(draft, 0)};`),
    'for generate': () => [
      "spread : for i in mixed'range generate",
      [`mixed(i) <= d(i - mixed'low) xor ${bit(draft, 0)};`],
      'end generate;',
    ],
    'aggregate as a target': () => [
      `(${indexes.map((index) => `mixed(${index})`).join(', ')}) <= ${vector(draft, type, 4, 0)};`,
    ],
  });
  draft.declare(`signal mixed : ${type}(${text}) := (others => '0');`);
  draft.statements.push(...statements);
  draft.signals.push('mixed');
  draft.vectorNames.push({ name: 'mixed', type, indexes });
}

/** A line that the design itself gives a value other than 0 or 1. Only tests read it, so the value goes no further. */
function addMetavalue(draft: Draft): void {
  const value = draft.pick([...'ZZXHL']);
  draft.declare('signal sda : std_logic;');
  draft.statements.push(`sda <= '0' when b = '1' else '${value}';`);
  if (value === 'Z' && draft.uses('pull-up', 0.4)) draft.statements.push("sda <= 'H';");
  draft.signals.push('sda');
  const tests = [`sda = '${value}'`, "sda /= '0' and sda /= '1'", "sda = '1'", 'is_x(sda)', "to_x01(sda) = '1'"];
  draft.registerTests.push(() => draft.pick(tests));
}
