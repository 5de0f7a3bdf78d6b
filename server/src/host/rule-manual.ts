import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { lazy } from '../logic/collections';

/** The page of the manual that is installed beside the built code. */
export const RULES_PAGE = join(__dirname, '../docs/rules.md');

const lines = lazy(() => (existsSync(RULES_PAGE) ? readFileSync(RULES_PAGE, 'utf8').split(/\r?\n/) : []));

/** The line of a rule's heading, counted from 1. */
export function ruleLine(code: string): number | undefined {
  const index = lines().indexOf(`## ${code}`);
  return index < 0 ? undefined : index + 1;
}

/** The Markdown below a rule's heading. */
export function ruleEntry(code: string): string | undefined {
  const line = ruleLine(code);
  return line === undefined ? undefined : lines().slice(line).join('\n').split(/^## /m)[0].trim();
}
