/** Finds out what a reading depends on in other files, so that it is repeated only when one of those things changes. */
import { createHash } from 'node:crypto';
import type { Library } from '../languages/language';

/** A question to a library, with a digest of the answer. It is plain data, and any worker can ask it again. */
export interface Dependency {
  readonly question: 'declaring' | 'isUsed' | 'named';
  readonly name: string;
  readonly from?: string;
  readonly answer: string;
}

type Question = Omit<Dependency, 'answer'>;

export class RecordingLibrary implements Library {
  private recorded?: Map<string, Dependency>;
  /** The last answer to each question, so that an unchanged text is not hashed on every keystroke. */
  private readonly digests = new Map<string, { readonly text: string; readonly digest: string }>();

  constructor(private readonly library: Library) {}

  declaring(name: string): string | undefined {
    const text = this.library.declaring(name);
    this.note({ question: 'declaring', name }, text);
    return text;
  }

  isUsed(name: string): boolean {
    const isUsed = this.library.isUsed(name);
    this.note({ question: 'isUsed', name }, String(isUsed));
    return isUsed;
  }

  named(name: string, from?: string): { readonly path: string; readonly text: string } | undefined {
    const file = this.library.named?.(name, from);
    this.note({ question: 'named', name, from }, file?.text);
    return file;
  }

  /** The result of `work`, with all that it asked. */
  record<T>(work: () => T): { result: T; dependencies: Dependency[] } {
    const recorded = (this.recorded = new Map<string, Dependency>());
    try {
      const result = work();
      for (const key of this.digests.keys()) if (!recorded.has(key)) this.digests.delete(key);
      return { result, dependencies: [...recorded.values()] };
    } finally {
      this.recorded = undefined;
    }
  }

  /** Whether every question still has the answer that it had. */
  stillHolds(dependencies: readonly Dependency[]): boolean {
    return dependencies.every((known) => this.digestOf(keyOf(known), this.answerTo(known)) === known.answer);
  }

  private answerTo({ question, name, from }: Question): string | undefined {
    switch (question) {
      case 'declaring':
        return this.library.declaring(name);
      case 'isUsed':
        return String(this.library.isUsed(name));
      case 'named':
        return this.library.named?.(name, from)?.text;
    }
  }

  private note(question: Question, text: string | undefined): void {
    const key = keyOf(question);
    this.recorded?.set(key, { ...question, answer: this.digestOf(key, text) });
  }

  private digestOf(key: string, text: string | undefined): string {
    if (text === undefined) return '';
    const known = this.digests.get(key);
    const digest = known?.text === text ? known.digest : createHash('sha256').update(text).digest('base64');
    this.digests.set(key, { text, digest });
    return digest;
  }
}

function keyOf({ question, name, from = '' }: Question): string {
  return `${question}\n${name}\n${from}`;
}
