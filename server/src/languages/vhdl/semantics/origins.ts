/**
 * The way back from the core's types, signals and sites to the syntax that declares them. The core carries each as an
 * `origin` that it never looks into, and this file alone says what is in it.
 */

import type { Signal } from '../../../rtl/signal';
import type { NamedConstant, Site } from '../../../rtl/term';
import type { Bounds, EnumType, Field, Type } from '../../../rtl/types';
import type { DeclarationOf, Expression, ObjectDeclaration, Unit, VhdlFile } from '../syntax/ast';
import type { Token } from '../syntax/tokens';

/** A design unit with the file that it stands in. */
export interface SourceUnit {
  readonly file: VhdlFile;
  readonly unit: Unit;
}

export interface TypeOrigin {
  /** The range in the source that gives the type its size. */
  readonly constraint?: { readonly range: Expression; readonly source: SourceUnit };
  /** The range of a scalar subtype, or a digest of one that is not known. Over an enumeration its bounds are positions. */
  readonly range?: Bounds | string;
  /** The left end of that range where it is known, which is the value of an object that is given no other. */
  readonly leftmost?: number;
  /** Set for a type of the standard packages, such as `character`, which no value of the design's own types has. */
  readonly isStandard?: boolean;
}

export interface EnumerationOrigin extends TypeOrigin {
  readonly declaration: DeclarationOf<'enumeration'>;
  readonly source: SourceUnit;
}

export interface NameOrigin {
  readonly token: Token;
  readonly source: SourceUnit;
}

export interface ConstantOrigin extends NameOrigin {
  readonly declaration: ObjectDeclaration;
}

/** The declaration of the object that a signal is, or is a part of. */
export interface SignalOrigin extends ConstantOrigin {
  /** The type of the whole object. */
  readonly type: Type;
  /** The name of its field where that is declared nearby, and else the name of the object. */
  readonly place: Token;
}

const NO_ORIGIN: TypeOrigin = {};

export function originOf(type: Type): TypeOrigin {
  return type.origin ?? NO_ORIGIN;
}

export function withOrigin<T extends Type>(type: T, more: TypeOrigin): T {
  return { ...type, origin: { ...originOf(type), ...more } };
}

export function enumerationOf(type: EnumType): EnumerationOrigin {
  return type.origin as EnumerationOrigin;
}

export function fieldOriginOf(field: Field): NameOrigin {
  return field.origin as NameOrigin;
}

/** The executor's own variables have none. */
export function objectOf(signal: Signal): SignalOrigin | undefined {
  return signal.origin as SignalOrigin | undefined;
}

export function constantOf(constant: NamedConstant): ConstantOrigin {
  return constant.origin as ConstantOrigin;
}

export function expressionOf(site: Site): Expression {
  return site.place as Expression;
}

/** The unit that declares a site's constant, or else the one that the site stands in. */
export function definingUnitOf(site: Site): SourceUnit {
  return site.constant ? constantOf(site.constant).source : (site.origin as SourceUnit);
}
