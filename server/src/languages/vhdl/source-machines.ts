import { withinBudget } from '../../logic/budget';
import { groupBy, lazy } from '../../logic/collections';
import type { Design, Problem, SourceMachine, SymbolSet } from '../../model/design';
import { Refusal } from '../../model/refusal';
import { spanOf } from '../../model/text';
import type { ReadContext } from '../language';
import { moduleOf } from './architectures';
import { Blaster, EXACT_BITS } from '../../rtl/blaster';
import { buildMachine } from '../../rtl/machines/build';
import { comparable, recodingOf } from '../../rtl/machines/counterpart';
import { nearMisses, notAnalysed } from './machines/near-misses';
import { declarationSpan } from './machines/state-sources';
import { asMachine, makeStateVariable, type StateVariable } from '../../rtl/machines/state-variable';
import { Variables } from '../../rtl/variables';
import { Rewriting } from './rewrite/context';
import { storedCarriers } from './rewrite/initial-values';
import { checkRename } from './rewrite/rename';
import { rewriteVhdl } from './rewrite/rewrite';
import { requireSameElaboration } from './rewrite/unchanged';
import type { Module } from '../../rtl/module';
import { type Signal, subterms } from '../../rtl/term';
import { baseOf } from '../../rtl/types';
import { parseVhdl } from './syntax/parse';

/** Finds the same state variable in another reading of its architecture. */
type Finder = (module: Module) => StateVariable | undefined;

function sourceMachine(
  stateVariable: StateVariable,
  find: Finder,
  isStateRegister: boolean,
  context: ReadContext,
): SourceMachine {
  const { run } = stateVariable.module;
  const attempt = (exactBits: number): SourceMachine => {
    const blaster = new Blaster(new Variables(context.budget), run.terms, exactBits);
    const machine = buildMachine(stateVariable, blaster, isStateRegister);
    return {
      machine,
      rewrite: (change) => rewriteVhdl(stateVariable, machine, change, context.library, isStateRegister),
      checkRename: (state, newName) => checkRename(stateVariable, machine.states[state], newName),
      counterpart(text, change) {
        const file = parseVhdl(text, context.budget);
        const unit = file.units.at(run.source.file.units.indexOf(run.source.unit));
        const after = unit && find(moduleOf(file, unit, context));
        if (!after) throw new Refusal('The rewritten text would not read back as the same design.');
        const rewriting = new Rewriting(stateVariable, machine, change);
        const recoding = recodingOf(stateVariable, after, change, rewriting.carriers.signals);
        requireSameElaboration(stateVariable, after, recoding, storedCarriers(rewriting));
        return comparable([stateVariable, after], recoding, blaster, isStateRegister);
      },
    };
  };
  // Where exact vectors take too many nodes, every comparison becomes opaque.
  return withinBudget(() => attempt(EXACT_BITS)) ?? attempt(0);
}

/** The state machines and other symbolic types of one architecture, and notes on the machines that are left out. */
export function machinesIn(
  module: Module,
  context: ReadContext,
): Required<Pick<Design, 'machines' | 'problems' | 'symbolSets'>> {
  const machines: SourceMachine[] = [];
  const problems: Problem[] = [];
  const found = new Set<Signal>();
  for (const [signal, register] of module.registers) {
    const stateVariable = asMachine(module, register);
    if (!stateVariable) continue;
    found.add(signal);
    const find: Finder = (other) => {
      const same = [...other.registers.values()].find((candidate) => candidate.signal.key === signal.key);
      return same && asMachine(other, same, true);
    };
    try {
      const source = withinBudget(() => sourceMachine(stateVariable, find, true, context));
      if (!source) context.budget.check();
      if (source) machines.push(source);
      else problems.push(notAnalysed(signal.name, 'its conditions are too complex', declarationSpan(stateVariable)));
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      problems.push(notAnalysed(signal.name, error.message, declarationSpan(stateVariable)));
    }
  }
  machines.sort((a, b) => a.machine.span.start - b.machine.span.start);
  const mentions = machines.flatMap(({ machine }) => machine.states.flatMap((state) => state.mentions));
  return {
    machines,
    problems: [...problems, ...nearMisses(module, found, mentions)],
    symbolSets: symbolSets(module, found, context),
  };
}

/** For each enumeration of the file that is no machine's state: a value of it that is read, or else one that is produced. */
function symbolSets(module: Module, machines: ReadonlySet<Signal>, context: ReadContext): SymbolSet[] {
  const stateTypes = new Set([...machines].map(({ type }) => baseOf(type)));
  const variablesOf = (within: Module): { signal: Signal; isRead: boolean; make: () => StateVariable }[] => {
    const observables = [...within.observables.values()];
    const read = [...subterms(observables.map(({ value }) => value))].flatMap(
      ({ operator, args }) => (operator === 'equal' && args[0].signal) || [],
    );
    return [
      ...read.map((signal) => ({
        signal,
        isRead: true,
        make: () => makeStateVariable(within, signal, within.registers.get(signal)?.next, []),
      })),
      ...observables.flatMap(({ signal, value }) =>
        signal ? { signal, isRead: false, make: () => makeStateVariable(within, signal, value, []) } : [],
      ),
    ];
  };
  return [...groupBy(variablesOf(module), ({ signal }) => baseOf(signal.type))].flatMap(
    ([type, [{ signal, isRead, make }]]) => {
      if (type.kind !== 'enum' || stateTypes.has(type) || type.source.file !== module.run.source.file) return [];
      const find: Finder = (other) =>
        variablesOf(other)
          .find((candidate) => candidate.signal.key === signal.key)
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
