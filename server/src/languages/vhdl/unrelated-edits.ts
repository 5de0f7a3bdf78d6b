/** Recognises an edit that no finding about a machine depends on: of comments and layout, or of unconnected statements. */
import { closure, groupBy } from '../../logic/collections';
import type { Design } from '../../model/design';
import { encloses, type Span } from '../../model/text';
import { mayHoldMachine } from './machines/screening';
import type { Declaration, Instance, Process, Unit, VhdlFile } from './syntax/ast';
import { type Token, tokenIndexAt, tokensIn } from './syntax/tokens';
import { allConcurrent, allDeclarations, allStatements, declaredNames, rootName } from './syntax/walk';

/** A statement, an alias or a subprogram, with the names that it uses and those that it may drive. */
interface Part {
  readonly span: Span;
  readonly names: ReadonlySet<string>;
  readonly driven: readonly string[];
}

type Leaf = Process | Instance;

function leavesOf(unit: Unit): Leaf[] {
  return allConcurrent(unit).filter((statement) => statement.kind !== 'generate');
}

function namesIn({ tokens }: VhdlFile, span: Span, local: readonly Declaration[] = []): Set<string> {
  const own = tokensIn(tokens, span);
  const names = new Set<string>();
  own.forEach(({ shape, key }, index) => shape === 'N' && own[index - 1]?.shape !== '.' && names.add(key));
  for (const { key } of local.flatMap(declaredNames)) names.delete(key);
  return names;
}

function partOf(file: VhdlFile, leaf: Leaf, isSignal: (name: string) => boolean): Part {
  const names = namesIn(file, leaf, leaf.kind === 'process' ? leaf.declarations : []);
  const statements = leaf.kind === 'process' ? allStatements(leaf.statements) : [];
  const targets = statements.flatMap((statement) =>
    statement.kind === 'assign' ? [rootName(statement.target)?.key] : [],
  );
  const isPlain = leaf.kind === 'process' && !statements.some(({ kind }) => kind === 'call' || kind === 'opaque');
  const known = targets.filter((name) => name !== undefined);
  return {
    span: leaf,
    names,
    driven: isPlain && known.length === targets.length ? known : [...names].filter(isSignal),
  };
}

/** How the statements of one architecture hang together with those at some places, by the names that they share. */
class Wiring {
  /** The names whose values may follow from a machine's state, and those that any logic with such a name reads. */
  private readonly affected: ReadonlySet<string>;
  private readonly needed: ReadonlySet<string>;
  private readonly isSignal: (name: string) => boolean;

  constructor(file: VhdlFile, unit: Unit, places: readonly Span[]) {
    const declarations = file.units.flatMap(allDeclarations);
    const isFixed = (own: Declaration): boolean =>
      own.kind !== 'object' ||
      ['constant', 'generic'].includes(own.objectClass) ||
      (own.objectClass === 'port' && own.mode === 'in');
    const keysOf = (all: readonly Declaration[]): Set<string> =>
      new Set(all.flatMap(declaredNames).map(({ key }) => key));
    const [fixed, driven] = [keysOf(declarations.filter(isFixed)), keysOf(declarations.filter((own) => !isFixed(own)))];
    this.isSignal = (name) => driven.has(name) || !fixed.has(name);
    const indirect = allDeclarations(unit).flatMap((own): Part[] => {
      if (own.kind !== 'alias' && (own.kind !== 'subprogram' || (own.result && !own.impure))) return [];
      const names = namesIn(file, own);
      return [{ span: own, names, driven: [own.name.key, ...[...names].filter(this.isSignal)] }];
    });
    const parts = [...leavesOf(unit).map((leaf) => partOf(file, leaf, this.isSignal)), ...indirect];
    const index = (namesOf: (part: Part) => Iterable<string>): ((name: string) => Part[]) => {
      const pairs = groupBy(
        parts.flatMap((part) => [...namesOf(part)].map((name) => ({ name, part }))),
        ({ name }) => name,
      );
      return (name) => pairs.get(name)?.map(({ part }) => part) ?? [];
    };
    const [readers, drivers] = [index(({ names }) => names), index(({ driven }) => driven)];
    const own = parts.filter(({ span }) => places.some((place) => encloses(span, place)));
    const ahead = closure(own, (part) => part.driven.flatMap(readers));
    const behind = closure(ahead, (part) => [...part.names].flatMap(drivers));
    this.affected = new Set([...ahead].flatMap((part) => part.driven));
    this.needed = new Set([...behind].flatMap((part) => [...part.names]));
  }

  /** Whether a statement, of this version of the file or another, neither reads what a machine affects nor drives what it needs. */
  isUnconnected(file: VhdlFile, leaf: Leaf): boolean {
    const { names, driven } = partOf(file, leaf, this.isSignal);
    return ![...names].some((name) => this.affected.has(name)) && !driven.some((name) => this.needed.has(name));
  }
}

/** Gives the test of whether another version of a file has the same findings as one that was read as `design`. */
export function unrelatedEditTest(before: VhdlFile, design: Design): (after: VhdlFile) => boolean {
  const places = [
    ...design.problems.map(({ span }) => span),
    ...design.machines.flatMap(({ machine }) => machine.states.flatMap(({ mentions }) => mentions)),
  ];
  const wirings = new Map(
    before.units.filter(({ kind }) => kind === 'architecture').map((unit) => [unit, new Wiring(before, unit, places)]),
  );
  const declarations = before.units.flatMap(allDeclarations).filter(({ kind }) => kind === 'object');
  return (after) => {
    if (before.problems.length + after.problems.length > 0 || before.units.length !== after.units.length) return false;
    const [old, current] = [before.tokens, after.tokens];
    let [same, sameAtEnd] = [0, 0];
    while (same < old.length && old[same].text === current[same]?.text) same++;
    if (same === old.length) return same === current.length;
    const room = Math.min(old.length, current.length) - same;
    while (sameAtEnd < room && old[old.length - 1 - sameAtEnd].text === current[current.length - 1 - sameAtEnd].text)
      sameAtEnd++;
    const position = before.units.findIndex((unit) => encloses(unit, old[same]));
    const wiring = wirings.get(before.units[position]);
    if (!wiring) return false;
    const [was, is] = [before, after].map((file) => {
      const { tokens } = file;
      const [first, last] = [tokens[Math.min(same, tokens.length - 1)], tokens[tokens.length - 1 - sameAtEnd]];
      const changed = leavesOf(file.units[position]).filter(({ start, end }) => end > first.start && start < last.end);
      return { file, changed };
    });
    const isUnrelated = ({ file, changed }: typeof was): boolean =>
      changed.every((leaf) => wiring.isUnconnected(file, leaf)) &&
      !mayHoldMachine(
        file,
        changed.flatMap((leaf) => (leaf.kind === 'process' ? [leaf.statements] : [])),
        declarations,
      );
    return (
      !was.changed.some((leaf) => places.some((place) => encloses(leaf, place))) &&
      isUnrelated(was) &&
      isUnrelated(is) &&
      isSameWithout(old, was.changed, current, is.changed)
    );
  };
}

/** Whether two runs of tokens are the same once some statements are left out of each. */
function isSameWithout(
  a: readonly Token[],
  aGone: readonly Span[],
  b: readonly Token[],
  bGone: readonly Span[],
): boolean {
  const without = (tokens: readonly Token[], gone: readonly Span[]): readonly Token[] =>
    gone.reduceRight((rest, { start, end }) => {
      const from = tokenIndexAt(rest, start);
      return rest.toSpliced(from, tokenIndexAt(rest, end) - from);
    }, tokens);
  const [first, second] = [without(a, aGone), without(b, bGone)];
  return first.length === second.length && first.every(({ text }, index) => text === second[index].text);
}
