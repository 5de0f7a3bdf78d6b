/** Aggregates, and constant tables with all kinds of index. */
import { times } from '../choices';
import { below, type Bounded, type Draft } from './draft';

/**
 * An aggregate for the given indexes, which are listed from the left. GHDL 2.0 crashes on `1 | 2 => a` in the
 * condition of a concurrent assignment, so only constants have alternatives.
 */
export function aggregate(
  draft: Draft,
  indexes: readonly string[],
  element: () => string,
  isConstant: boolean,
): string {
  const named = (choices: readonly string[]): string[] => choices.map((choice) => `${choice} => ${element()}`);
  const [first, second, ...rest] = indexes;
  const isNumbered = indexes.length > 2 && !Number.isNaN(Number(first));
  const associations = draft.oneOf({
    'positional aggregate': indexes.length > 1 && (() => indexes.map(element)),
    'named aggregate': () => named(draft.shuffled(indexes)),
    'named aggregate with others': () => named([draft.pick(indexes), 'others']),
    'positional aggregate with others': indexes.length > 1 && (() => [element(), ...named(['others'])]),
    'aggregate with alternatives': isConstant && indexes.length > 2 && (() => named([...rest, `${first} | ${second}`])),
    'aggregate with a range':
      isNumbered &&
      (() => {
        const [low, high] = [Number(first), Number(second)].sort((one, other) => one - other);
        return named([draft.pick([`${low} to ${high}`, `${high} downto ${low}`]), ...rest]);
      }),
  });
  return `(${associations.join(', ')})`;
}

/** Declares a constant table, and reads the element that an integer selects. */
export function lookUp(draft: Draft, elementType: string, element: () => string, selector: Bounded): string {
  const [type, table] = [draft.freshName('table_type'), draft.freshName('TABLE')];
  const length = draft.pick([2, 3, 4, 4, 4]);
  const offset = draft.chance(0.25) ? `${draft.between(0, length - 1)}` : below(selector, length);
  const define = (index: string, constraint: string, value: string): void =>
    draft.declare(
      `type ${type} is array (${index}) of ${elementType};`,
      `constant ${table} : ${type}${constraint} := ${value};`,
    );
  const positional = (): string => `(${times(length, element).join(', ')})`;
  return draft.oneOf({
    'constrained array type': () => {
      const low = draft.between(-2, 3);
      const { text, indexes } = draft.indexRange(length, low);
      define(`integer range ${text}`, '', aggregate(draft, indexes.map(String), element, true));
      return `${table}(${low} + ${offset})`;
    },
    'array constrained by its constant': () => {
      const { text, indexes } = draft.indexRange(length);
      define('natural range <>', `(${text})`, aggregate(draft, indexes.map(String), element, true));
      return `${table}(${table}'high - ${offset})`;
    },
    'array with the bounds of its index type': () => {
      const [index, low] = draft.pick([
        ['natural', 0],
        ['positive', 1],
      ] as const);
      define(`${index} range <>`, '', positional());
      return `${table}(${low} + ${offset})`;
    },
    'array indexed by a descending subtype': () => {
      const index = draft.freshName('index');
      draft.declare(`subtype ${index} is integer range 9 downto 0;`);
      define(`${index} range <>`, '', positional());
      return `${table}(9 - ${offset})`;
    },
    'array with the bounds of its aggregate': () => {
      const { indexes } = draft.indexRange(length);
      define('natural range <>', '', `(${indexes.map((index) => `${index} => ${element()}`).join(', ')})`);
      return `${table}(${table}'left + ${offset})`;
    },
    'array indexed by an enumeration': () => {
      const index = draft.freshName('key');
      const literals = times(length + 1, (position) => `${index}_${position}`);
      draft.declare(`type ${index} is (${literals.join(', ')});`);
      const isDescending = draft.chance(0.5);
      const own = isDescending ? literals.slice(1).reverse() : literals.slice(1);
      const range = `${own[0]} ${isDescending ? 'downto' : 'to'} ${own.at(-1)}`;
      define(`${index} range ${range}`, '', aggregate(draft, own, element, true));
      return `${table}(${index}'val(1 + ${offset}))`;
    },
    'array indexed by Boolean': () => {
      define('boolean', '', aggregate(draft, ['false', 'true'], element, true));
      return `${table}(${selector.text} > ${selector.low})`;
    },
    'array of two dimensions': () => {
      define(
        `${draft.indexRange(2, 0).text}, ${draft.indexRange(length, 1).text}`,
        '',
        `(${positional()}, ${positional()})`,
      );
      return `${table}(${draft.between(0, 1)}, 1 + ${offset})`;
    },
  });
}
