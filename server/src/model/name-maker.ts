/** Hands out names that are not in use yet. */
export class NameMaker {
  private readonly used: Set<string>;
  private readonly suffixes = new Map<string, number>();

  constructor(
    taken: Iterable<string> = [],
    private readonly keyOf: (name: string) => string = (name) => name,
  ) {
    this.used = new Set([...taken].map(keyOf));
  }

  /** A maker for a trial, whose names stay free in this one. */
  copy(): NameMaker {
    return new NameMaker(this.used, this.keyOf);
  }

  /** The wanted name if it is free, and else that name with a number. */
  make(wanted: string): string {
    let name = wanted;
    while (this.used.has(this.keyOf(name))) {
      this.suffixes.set(wanted, (this.suffixes.get(wanted) ?? 0) + 1);
      name = `${wanted}_${this.suffixes.get(wanted)}`;
    }
    this.used.add(this.keyOf(name));
    return name;
  }
}

/** A name as one field of a line-based format. */
export function asField(name: string): string {
  return name.replace(/[\s#\\,]+/g, '_');
}
