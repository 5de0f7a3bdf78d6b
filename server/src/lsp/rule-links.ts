import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { lazy } from '../logic/collections';

const PAGE = join(__dirname, '../docs/rules.md');
const lines = lazy(() => (existsSync(PAGE) ? readFileSync(PAGE, 'utf8').split(/\r?\n/) : []));

/** The address of a rule's entry in the manual that is installed with the server. */
export function ruleLink(code: string): { href: string } | undefined {
  const line = lines().indexOf(`## ${code}`);
  return line < 0 ? undefined : { href: `${pathToFileURL(PAGE).href}#L${line + 1}` };
}
