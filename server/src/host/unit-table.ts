import type { UnitScanner } from '../languages/language';
import { getOrAdd } from '../logic/collections';
import type { ProjectTexts } from './project-texts';

interface Scan {
  readonly version: unknown;
  readonly declares: ReadonlySet<string>;
  /** Only rewrites need these, so they are found on demand. */
  uses?: ReadonlySet<string>;
}

/** A substring would keep the whole file alive; joining and cutting again makes a copy. */
function copies(names: readonly string[]): Set<string> {
  return new Set([...new Set(names)].map((name) => ` ${name}`.slice(1)));
}

/**
 * Which of some files of one language declare and use each design unit. A file is scanned only when another asks, so
 * the edits of a file cost nothing here on the way to its own diagnostics.
 */
export class UnitTable {
  private readonly scans = new Map<string, Scan>();
  private readonly declarers = new Map<string, Set<string>>();
  /** The files that are new, or may have changed since their scan. */
  private readonly doubted = new Set<string>();

  constructor(
    private readonly scanner: UnitScanner,
    private readonly texts: ProjectTexts,
  ) {}

  /** Makes these the files of the table. Those that turn out to be unchanged are not read again. */
  setFiles(paths: ReadonlySet<string>): void {
    for (const path of [...this.scans.keys(), ...this.doubted]) if (!paths.has(path)) this.remove(path);
    for (const path of paths) this.doubted.add(path);
  }

  /** Adds a file, or notes that it may have changed. */
  touch(path: string): void {
    this.doubted.add(path);
  }

  remove(path: string): void {
    this.dropScan(path);
    this.doubted.delete(path);
  }

  declaring(unit: string, asker: string): string[] {
    this.update(asker);
    return [...(this.declarers.get(unit) ?? [])].filter((path) => path !== asker);
  }

  /** Whether a file other than the asker uses a unit, and does not declare one of that name itself. */
  isUsed(unit: string, asker: string): boolean {
    this.update(asker);
    return [...this.scans].some(([path, scan]) => {
      if (path === asker || scan.declares.has(unit)) return false;
      scan.uses ??= copies(this.scanner.used(this.texts.glance(path) ?? ''));
      return scan.uses.has(unit);
    });
  }

  /** A file stays doubted until its scan is whole, so a hard stop in the middle of this does no harm. */
  private update(asker: string): void {
    for (const path of this.doubted) {
      if (path === asker) continue;
      const version = this.texts.versionOf(path);
      if (!this.scans.has(path) || this.scans.get(path)?.version !== version) {
        const declares = copies(this.scanner.declared(this.texts.glance(path) ?? ''));
        this.dropScan(path);
        for (const unit of declares) getOrAdd(this.declarers, unit, () => new Set()).add(path);
        this.scans.set(path, { version, declares });
      }
      this.doubted.delete(path);
    }
  }

  private dropScan(path: string): void {
    const units = this.scans.get(path)?.declares ?? [];
    this.scans.delete(path);
    for (const unit of units) {
      this.declarers.get(unit)?.delete(path);
      if (this.declarers.get(unit)?.size === 0) this.declarers.delete(unit);
    }
  }
}
