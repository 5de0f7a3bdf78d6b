import type { ReadContext } from '../../language';
import { cachedByText } from '../../piece-cache';
import type { Declaration, Unit, VhdlFile } from '../syntax/ast';
import { parseVhdl } from '../syntax/parse';
import type { SourceUnit } from './origins';
import type { Scope } from './scope';

/** An edit seldom touches the packages that a file uses, so their syntax trees are kept by their text. */
const parseNeighbour = cachedByText(parseVhdl);

/** Finds design units: in the file itself first, and then in its neighbours. */
export class Packages {
  /** The scopes of the packages that were opened. One that is not to be found maps to `undefined`. */
  readonly scopes = new Map<string, Scope | undefined>();
  private readonly neighbours = new Map<string, VhdlFile | undefined>();

  constructor(
    private readonly file: VhdlFile,
    private readonly context: ReadContext,
  ) {}

  find(kind: Unit['kind'], name: string): SourceUnit | undefined {
    const inFile = (file: VhdlFile | undefined): SourceUnit | undefined => {
      const unit = file?.units.findLast(
        (candidate) => candidate.kind === kind && candidate.name.key === name && !candidate.broken,
      );
      return file && unit && { file, unit };
    };
    return inFile(this.file) ?? inFile(this.neighbour(name));
  }

  private neighbour(name: string): VhdlFile | undefined {
    if (!this.neighbours.has(name)) {
      const text = this.context.library.declaring(name);
      this.neighbours.set(name, text === undefined ? undefined : parseNeighbour(text, this.context.budget));
    }
    return this.neighbours.get(name);
  }
}

/** The declarations of a package's body, if that is in the package's file. */
export function bodyOf({ file, unit }: SourceUnit): readonly Declaration[] {
  const body = file.units.find(
    ({ kind, name, broken }) => kind === 'package-body' && name.key === unit.name.key && !broken,
  );
  return body ? [...body.context, ...body.declarations] : [];
}
