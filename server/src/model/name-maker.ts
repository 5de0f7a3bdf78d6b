/** Hands out names that are not in use yet. */
export class NameMaker {
  private readonly used: Set<string>;
  private readonly repeats = new Map<string, number>();

  constructor(
    taken: Iterable<string> = [],
    private readonly keyOf: (name: string) => string = (name) => name,
    private readonly numbered = (name: string, repeat: number): string => `${name}_${repeat}`,
  ) {
    this.used = new Set([...taken].map(keyOf));
  }

  /** A maker of labels that need not be identifiers: `name`, `name#2`, `name#3`. */
  static forLabels(): NameMaker {
    return new NameMaker([], undefined, (name, repeat) => `${name}#${repeat + 1}`);
  }

  /** A maker for a trial, whose names stay free in this one. */
  copy(): NameMaker {
    return new NameMaker(this.used, this.keyOf, this.numbered);
  }

  /** The wanted name if it is free, and else that name with a number. */
  make(wanted: string): string {
    let name = wanted;
    while (this.used.has(this.keyOf(name))) {
      const repeat = (this.repeats.get(wanted) ?? 0) + 1;
      this.repeats.set(wanted, repeat);
      name = this.numbered(wanted, repeat);
    }
    this.used.add(this.keyOf(name));
    return name;
  }
}

/** A name as one field of a line-based format. */
export function asField(name: string): string {
  return name.replace(/[\s#\\,]+/g, '_');
}
