import { withinBudget } from '../../logic/budget';
import { groupBy, lazy } from '../../logic/collections';
import type { Design, Problem, SourceMachine, SymbolSet } from '../../model/design';
import { Refusal } from '../../model/refusal';
import { spanOf } from '../../model/text';
import type { ReadContext } from '../language';
import { netlistOf } from './architectures';
import { Blaster, EXACT_BITS } from './machines/blaster';
import { buildMachine } from './machines/build';
import { comparable, recodingOf } from './machines/counterpart';
import { nearMisses, notAnalysed } from './machines/near-misses';
import { subjectSpan } from './machines/state-sources';
import { asMachine, makeSubject, type Subject } from './machines/subject';
import { Variables } from './machines/variables';
import { Rewriting } from './rewrite/context';
import { storedCarriers } from './rewrite/initial-values';
import { checkRename } from './rewrite/rename';
import { rewriteVhdl } from './rewrite/rewrite';
import { requireSameElaboration } from './rewrite/unchanged';
import type { Netlist } from './semantics/netlist';
import { type Cell, subterms } from './semantics/term';
import { baseOf } from './semantics/types';
import { parseVhdl } from './syntax/parse';

/** Finds the same subject in another reading of its architecture. */
type Finder = (netlist: Netlist) => Subject | undefined;

function sourceMachine(subject: Subject, find: Finder, isStateRegister: boolean, context: ReadContext): SourceMachine {
  const { run } = subject.netlist;
  const attempt = (exactBits: number): SourceMachine => {
    const blaster = new Blaster(new Variables(context.budget), run.terms, exactBits);
    const machine = buildMachine(subject, blaster, isStateRegister);
    return {
      machine,
      rewrite: (change) => rewriteVhdl(subject, machine, change, context.library, isStateRegister),
      checkRename: (state, newName) => checkRename(subject, machine.states[state], newName),
      counterpart(text, change) {
        const file = parseVhdl(text, context.budget);
        const unit = file.units.at(run.home.file.units.indexOf(run.home.unit));
        const after = unit && find(netlistOf(file, unit, context));
        if (!after) throw new Refusal('The rewritten text would not read back as the same design.');
        const rewriting = new Rewriting(subject, machine, change);
        const recoding = recodingOf(subject, after, change, rewriting.carriers.cells);
        requireSameElaboration(subject, after, recoding, storedCarriers(rewriting));
        return comparable([subject, after], recoding, blaster, isStateRegister);
      },
    };
  };
  // Where exact vectors take too many nodes, every comparison becomes opaque.
  return withinBudget(() => attempt(EXACT_BITS)) ?? attempt(0);
}

/** The state machines and other symbolic types of one architecture, and notes on the machines that are left out. */
export function machinesIn(
  netlist: Netlist,
  context: ReadContext,
): Required<Pick<Design, 'machines' | 'problems' | 'symbolSets'>> {
  const machines: SourceMachine[] = [];
  const problems: Problem[] = [];
  const found = new Set<Cell>();
  for (const [cell, register] of netlist.registers) {
    const subject = asMachine(netlist, register);
    if (!subject) continue;
    found.add(cell);
    const find: Finder = (other) => {
      const same = [...other.registers.values()].find((candidate) => candidate.cell.key === cell.key);
      return same && asMachine(other, same, true);
    };
    try {
      const source = withinBudget(() => sourceMachine(subject, find, true, context));
      if (!source) context.budget.check();
      if (source) machines.push(source);
      else problems.push(notAnalysed(cell.name, 'its conditions are too complex', subjectSpan(subject)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problems.push(notAnalysed(cell.name, error.message, subjectSpan(subject)));
    }
  }
  machines.sort((a, b) => a.machine.span.start - b.machine.span.start);
  const mentions = machines.flatMap(({ machine }) => machine.states.flatMap((state) => state.mentions));
  return {
    machines,
    problems: [...problems, ...nearMisses(netlist, found, mentions)],
    symbolSets: symbolSets(netlist, found, context),
  };
}

/** For each enumeration of the file that is no machine's state: a value of it that is read, or else one that is produced. */
function symbolSets(netlist: Netlist, machines: ReadonlySet<Cell>, context: ReadContext): SymbolSet[] {
  const stateTypes = new Set([...machines].map(({ type }) => baseOf(type)));
  const subjectsOf = (within: Netlist): { cell: Cell; isRead: boolean; make: () => Subject }[] => {
    const observables = [...within.observables.values()];
    const read = [...subterms(observables.map(({ value }) => value))].flatMap(
      ({ operator, args }) => (operator === 'equal' && args[0].cell) || [],
    );
    return [
      ...read.map((cell) => ({
        cell,
        isRead: true,
        make: () => makeSubject(within, cell, within.registers.get(cell)?.next, []),
      })),
      ...observables.flatMap(({ cell, value }) =>
        cell ? { cell, isRead: false, make: () => makeSubject(within, cell, value, []) } : [],
      ),
    ];
  };
  return [...groupBy(subjectsOf(netlist), ({ cell }) => baseOf(cell.type))].flatMap(
    ([type, [{ cell, isRead, make }]]) => {
      if (type.kind !== 'enum' || stateTypes.has(type) || type.home.file !== netlist.run.home.file) return [];
      const find: Finder = (other) =>
        subjectsOf(other)
          .find((candidate) => candidate.cell.key === cell.key)
          ?.make();
      const { name } = type.declaration;
      return {
        name: name.text,
        span: spanOf(name),
        isRead,
        source: lazy(() => sourceMachine(make(), find, false, context)),
      };
    },
  );
}
