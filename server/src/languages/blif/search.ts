/** BLIF's `.search` directive, which takes models from other files. */
import { spanOf } from '../../model/text';
import type { Problem } from '../../model/design';
import { quoted } from '../../model/wording';
import type { ReadContext } from '../language';
import type { Fields } from '../netlist/fields';
import { type Model, readModels } from './models';

const MAX_FILES = 1000;

/** What the `.search` lines of a file bring in. */
export interface SearchedFiles {
  /** Each model, with the name of its file. */
  readonly models: Map<Model, string>;
  /** The files that could not be read. */
  readonly missing: string[];
  readonly problems: Problem[];
}

/** Reads the files that `.search` lines name, and those that they name in turn, each once. */
export function search(lines: readonly Fields[], { library, budget }: ReadContext): SearchedFiles {
  const searched: SearchedFiles = { models: new Map(), missing: [], problems: [] };
  const seen = new Set<string>();
  const follow = (name: string, from: string | undefined, origin: Fields): void => {
    const file = seen.size < MAX_FILES ? library.named?.(name, from) : undefined;
    if (!file) {
      searched.missing.push(name);
      const message = `The file ${quoted(name)} cannot be read, so its models are not known.`;
      searched.problems.push({ code: 'ignored-text', message, span: spanOf(origin) });
    } else if (!seen.has(file.path)) {
      seen.add(file.path);
      const { models, searches } = readModels(file.text, budget);
      for (const model of models) searched.models.set(model, name);
      for (const { words } of searches) follow(words[1].text, file.path, origin);
    }
  };
  for (const line of lines) follow(line.words[1].text, undefined, line);
  return searched;
}
