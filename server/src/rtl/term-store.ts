/** The table that makes terms canonical, so that terms which are built alike are one object. */

import { type Budget, BudgetExceeded } from '../logic/budget';
import type { Signal } from './signal';
import { carriedArguments, type Operator, type Site, type Term } from './term';
import { literalWithCode, type Type } from './types';

const MAX_TERMS = 1_000_000;
const HALF = 2 ** 26;

export interface StoredTerm extends Term {
  /** The two halves of the digest, and the hash that also covers the site and the arguments' identity. */
  readonly low: number;
  readonly high: number;
  readonly slot: number;
  nextInSlot: StoredTerm | undefined;
  /** Its parts, as far as they have been asked for. */
  parts: (Term | undefined)[] | undefined;
}

function mixLow(hash: number, value: number): number {
  const mixed = Math.imul(hash ^ value, 0x9e3779b1);
  return (mixed ^ (mixed >>> 15)) & (HALF - 1);
}

function mixHigh(hash: number, value: number): number {
  const mixed = Math.imul(Math.imul(hash, 0x2c1b3c6d) + value, 0x85ebca6b);
  return (mixed ^ (mixed >>> 13)) & (HALF - 1);
}

function holdsLogic(type: Type): boolean {
  if (type.kind === 'array') return holdsLogic(type.element);
  if (type.kind === 'record') return type.fields.some((field) => holdsLogic(field.type));
  return type.kind === 'unknown' || (type.kind === 'bit' && type.flavour === 'logic');
}

export class TermStore {
  private slots = new Array<StoredTerm | undefined>(1 << 10).fill(undefined);
  private count = 0;
  private readonly textHashes = new Map<string, readonly [number, number]>();

  constructor(public budget: Budget) {}

  protected make(
    operator: Operator,
    type: Type,
    args: readonly Term[],
    name = '',
    value = 0,
    signal?: Signal,
    site?: Site,
  ): Term {
    // A literal is hashed by its name, so that its digest survives the removal of other literals.
    const literal = operator === 'constant' && type.kind === 'enum' ? literalWithCode(type, value) : undefined;
    const [ofOperator, ofName, ofType] = [
      this.hashOf(operator),
      this.hashOf(literal?.key ?? name),
      this.hashOf(type.key),
    ];
    const [valueLow, valueHigh] = literal ? [0, 0] : [value | 0, (value / HALF) | 0];
    let low = mixLow(mixLow(mixLow(ofOperator[0], ofName[0]), ofType[0]), valueLow);
    let high = mixHigh(mixHigh(mixHigh(mixHigh(ofOperator[1], ofName[1]), ofType[1]), valueHigh), low);
    let slot = low ^ (site ? site.place.start : 0);
    for (const arg of args as readonly StoredTerm[]) {
      low = mixLow(low, arg.low);
      high = mixHigh(high, arg.high ^ low);
      slot = (Math.imul(slot, 31) + arg.id) & 0x3fffffff;
    }
    slot = mixLow(slot, high);
    const bucket = slot & (this.slots.length - 1);
    for (let term = this.slots[bucket]; term; term = term.nextInSlot) {
      const isAlike = term.slot === slot && term.low === low && term.high === high && term.signal === signal;
      if (!isAlike || term.site?.place !== site?.place || term.site?.constant !== site?.constant) continue;
      if ((!literal || term.type === type) && hasArguments(term, args)) return term;
    }
    let isConstant = operator === 'constant' || operator === 'composite';
    let [hasEdge, hasHeld, hasSignal, hasLogic] = [
      operator === 'edge',
      operator === 'held',
      signal !== undefined,
      false,
    ];
    for (const arg of args) {
      isConstant &&= arg.isConstant;
      hasEdge ||= arg.hasEdge;
      hasHeld ||= arg.hasHeld;
      hasSignal ||= arg.hasSignal;
      hasLogic ||= arg.isLogic;
    }
    const isLogic = signal
      ? signal.direction !== 'in' && holdsLogic(type)
      : operator === 'metavalue' || (hasLogic && carriedArguments({ operator, type, args }).some((arg) => arg.isLogic));
    const term: StoredTerm = {
      id: ++this.count,
      operator,
      type,
      args,
      name,
      value,
      signal,
      site,
      digest: high * HALF + low,
      isConstant,
      isLogic,
      hasEdge,
      hasHeld,
      hasSignal,
      low,
      high,
      slot,
      nextInSlot: this.slots[bucket],
      parts: undefined,
    };
    this.slots[bucket] = term;
    if (this.count % 1024 === 0) this.maintain();
    return term;
  }

  private maintain(): void {
    this.budget.check();
    if (this.count > MAX_TERMS) throw new BudgetExceeded('memory');
    if (this.count < this.slots.length) return;
    const old = this.slots;
    this.slots = new Array<StoredTerm | undefined>(4 * old.length).fill(undefined);
    for (let term of old) {
      while (term) {
        const next: StoredTerm | undefined = term.nextInSlot;
        const bucket = term.slot & (this.slots.length - 1);
        term.nextInSlot = this.slots[bucket];
        this.slots[bucket] = term;
        term = next;
      }
    }
  }

  private hashOf(text: string): readonly [number, number] {
    const known = this.textHashes.get(text);
    if (known) return known;
    let [low, high] = [1, 2];
    for (let index = 0; index < text.length; index++) {
      low = mixLow(low, text.charCodeAt(index));
      high = mixHigh(high, text.charCodeAt(index) ^ low);
    }
    const hash = [low, high] as const;
    this.textHashes.set(text, hash);
    return hash;
  }
}

function hasArguments(term: Term, args: readonly Term[]): boolean {
  if (term.args.length !== args.length) return false;
  for (let index = 0; index < args.length; index++) if (term.args[index] !== args[index]) return false;
  return true;
}
