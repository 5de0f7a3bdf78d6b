/** Writes out the value that an object powers up with, where a rewrite would change what it gets by default. */
import type { Signal } from '../../../rtl/signal';
import { signalsIn } from '../../../rtl/term';
import type { Type } from '../../../rtl/types';
import { leftmostOf } from '../semantics/default-values';
import { objectOf, originOf } from '../semantics/origins';
import { usesOfDeclared } from './accounting';
import type { Rewriting } from './context';

const MAX_LINE_LENGTH = 100;

/**
 * The carriers whose power-up value can be read: the registers, the latches, those that nothing drives at once, and
 * the copies that logic tests, which a simulation does once before they are driven.
 */
export function storedCarriers(rewriting: Rewriting): Signal[] {
  const { carriers, stateVariable, run } = rewriting;
  const { module } = stateVariable;
  const seen = new Set([...module.observables.values()].map(({ signal }) => signal));
  return [...carriers.signals].filter((signal) => {
    if (signal.isPrivate) return signal === stateVariable.signal || seen.has(signal);
    if (module.registers.has(signal) || signalsIn([module.resolve(run.terms.signal(signal))]).has(signal)) return true;
    return isTested(rewriting, signal);
  });
}

/** A record of next values is left out: its fields have the names of those of the register. */
function isTested(rewriting: Rewriting, signal: Signal): boolean {
  const origin = objectOf(signal);
  if (origin?.source.unit !== rewriting.run.source.unit || origin.place !== origin.token) return false;
  return usesOfDeclared(rewriting, origin.token).some(
    ({ role }) => !['target', 'assigned', 'sensitivity'].includes(role.kind),
  );
}

/**
 * Gives the object that a signal is part of an initial value. `stateText` spells the parts that hold a state, and every
 * other part gets the value that it has by default.
 */
export function giveInitialValue(rewriting: Rewriting, signal: Signal, stateText: (type: Type) => string): void {
  const { eraser } = rewriting;
  const [origin, stateType] = [objectOf(signal), signal.type];
  if (!origin) return;
  const { declaration, token } = origin;
  const end = { start: declaration.subtype.end, end: declaration.subtype.end };
  rewriting.requireOwn(origin.source);
  if (eraser.hasInsertionAt(end.start)) return;
  const others = eraser.keyword('others', declaration);
  const textOf = (type: Type): string => {
    if (type.key === stateType.key && originOf(type).constraint?.range === originOf(stateType).constraint?.range)
      return stateText(type);
    if (type.kind === 'array') return `(${others} => ${textOf(type.element)})`;
    if (type.kind === 'record') return `(${fieldsOf(type).join(', ')})`;
    if (type.kind === 'bit') return { boolean: 'false', bit: "'0'", logic: "'U'", either: "'U'" }[type.flavour];
    const leftmost = leftmostOf(type);
    if (type.kind === 'integer' && (leftmost !== undefined || !originOf(type).range))
      return `${leftmost ?? "integer'left"}`;
    if (type.kind === 'enum' && leftmost !== undefined) return type.literals[leftmost].name;
    throw rewriting.refusal(
      token,
      'needs an initial value to power up as it does now, and the type of one of its parts is not known',
    );
  };
  const fieldsOf = (type: Type): string[] =>
    type.kind === 'record' ? type.fields.map((field) => `${field.name} => ${textOf(field.type)}`) : [];
  const oneLine = textOf(origin.type);
  const indent = `${eraser.lineEnding}${eraser.indentOf(declaration)}`;
  const isLong =
    origin.type.kind === 'record' && declaration.end - declaration.start + oneLine.length > MAX_LINE_LENGTH;
  const text = isLong
    ? `(${fieldsOf(origin.type)
        .map((field) => `${indent}  ${field}`)
        .join(',')}${indent})`
    : oneLine;
  eraser.replace(end, ` := ${text}`);
}
