import { pathToFileURL } from 'node:url';
import { ruleLine, RULES_PAGE } from '../host/rule-manual';

/** The address of a rule's entry in the manual that is installed with the server. */
export function ruleLink(code: string): { href: string } | undefined {
  const line = ruleLine(code);
  return line === undefined ? undefined : { href: `${pathToFileURL(RULES_PAGE).href}#L${line}` };
}
