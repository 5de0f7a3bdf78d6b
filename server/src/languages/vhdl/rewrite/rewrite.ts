import { isDropped, type Machine, type MachineChange } from '../../../model/machine';
import { Refusal } from '../../../model/refusal';
import type { TextEdit } from '../../../model/text';
import { quoted } from '../../../model/wording';
import type { Library } from '../../language';
import { writtenByState } from '../machines/state-sources';
import type { Subject } from '../machines/subject';
import { type Home, type Type } from '../semantics/types';
import { valueCone } from '../semantics/term';
import { codeLiteral, rewriteConstantCodes } from './constant-codes';
import { StateDropper } from './drop-states';
import { rewriteEnumerationCodes } from './enumeration-codes';
import { Eraser } from './eraser';

/** Turns a change of a machine into edits of its file, or refuses it if the outside would see it. */
export function rewriteVhdl(
  subject: Subject,
  machine: Machine,
  change: MachineChange,
  library: Library,
  isStateRegister: boolean,
): TextEdit[] {
  const { type } = subject;
  const { home } = subject.netlist.run;
  const { codes } = change;
  const requireOwn = ({ unit }: Home): void => {
    if (unit !== home.unit)
      throw new Refusal(
        `This would change the ${unit.kind === 'entity' ? 'entity' : 'package'} ${quoted(unit.name.text)}, which other designs may use.`,
      );
  };
  const drops = machine.states.some((_, state) => isDropped(change, state));
  if (isStateRegister) requireUnseen(subject, machine, change);
  if (type.kind === 'enum') {
    // An attribute changes no behaviour, so a package may get one if it serves this file alone.
    const onlyAttributes = !drops && change.enumerationForm !== 'constants';
    if (
      !onlyAttributes ||
      type.home.file !== home.file ||
      (type.home.unit !== home.unit && library.isUsed(type.home.unit.name.key))
    )
      requireOwn(type.home);
  } else {
    if (subject.written.some(({ site }) => !site))
      throw new Refusal('Its states are put together from parts, and not written as constants.');
    const dropped = writtenByState(subject).filter((_, state) => isDropped(change, state));
    for (const { site } of dropped.flat()) if (site) requireOwn(site.constant?.home ?? site.home);
  }

  const eraser = new Eraser(home.file);
  const spelling = (state: number): string => {
    const isBare = type.kind !== 'enum' && !writtenByState(subject)[state].some(({ site }) => site?.constant);
    return isBare
      ? codeLiteral(subject, codes?.[state] ?? machine.states[state].code ?? '')
      : machine.states[state].name;
  };
  if (drops) new StateDropper(subject, machine, change, eraser, spelling).run();
  if (type.kind === 'enum') rewriteEnumerationCodes(subject, type, machine, change, eraser);
  else if (codes) rewriteConstantCodes(subject, change, codes, eraser, requireOwn);
  return eraser.edits();
}

function requireUnseen(subject: Subject, machine: Machine, { codes }: MachineChange): void {
  const { netlist, type, cell, next } = subject;
  const carriers = new Set(next && valueCone(next));
  const showsCodes = (other: Type): boolean => (type.kind === 'enum' ? other === type : codes !== undefined);
  for (const [name, seen] of netlist.observables) {
    const isOutside = !seen.cell || netlist.ports.includes(seen.cell);
    const passesState = valueCone(seen.value).some(
      (term) => term.cell === cell || (term.operator === 'ite' && carriers.has(term)),
    );
    if (isOutside && passesState && showsCodes(seen.value.type))
      throw new Refusal(`This would change what the port ${quoted(name)} shows.`);
  }
  const port = netlist.ports.find((candidate) => type.kind === 'enum' && candidate.type === type);
  if (port) throw new Refusal(`This would change the type of the port ${quoted(port.name)}.`);
  if (codes?.[machine.starts[0]].includes('1') && !machine.register?.isInitialized) {
    throw new Refusal(
      'Without a reset or an initial value the register may power up as zeros, which must stay the code of its first state.',
    );
  }
}
