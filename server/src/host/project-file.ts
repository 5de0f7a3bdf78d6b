import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { RULES } from '../features/rules/table';
import { type Settings, SEVERITIES } from '../features/document/settings';
import { Refusal } from '../model/refusal';
import { listed, quoted } from '../model/wording';
import { readTextFile } from './text-file';

export const PROJECT_FILE = '.fsm-lens.json';

const LEVELS: readonly unknown[] = [...SEVERITIES, 'off'];

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** The entries of a `rules` object that have a valid severity. */
export function validRules(rules: unknown): Settings['rules'] {
  const entries = isRecord(rules) ? Object.entries(rules).filter(([, level]) => LEVELS.includes(level)) : [];
  return Object.fromEntries(entries) as Settings['rules'];
}

/** The settings for a file: the given ones, overridden by the nearest project file at or above its folder. */
export function withProjectFile(path: string, settings: Settings): Settings {
  for (let folder = dirname(resolve(path)); ; folder = dirname(folder)) {
    const candidate = join(folder, PROJECT_FILE);
    if (existsSync(candidate)) return { ...settings, rules: { ...settings.rules, ...readRules(candidate) } };
    if (folder === dirname(folder)) return settings;
  }
}

function readRules(path: string): Settings['rules'] {
  let content: unknown;
  try {
    content = JSON.parse(readTextFile(path).text);
  } catch (error) {
    throw error instanceof SyntaxError ? new Refusal(`${path} is not valid JSON: ${error.message}.`) : error;
  }
  const rules = isRecord(content) ? (content.rules ?? {}) : undefined;
  if (!isRecord(rules)) throw new Refusal(`${path} must hold an object such as { "rules": { "trap-state": "off" } }.`);
  for (const [code, level] of Object.entries(rules)) {
    if (!RULES.some((rule) => rule.code === code))
      throw new Refusal(`${path} names ${quoted(code)}, which is not a rule.`);
    if (!LEVELS.includes(level)) {
      throw new Refusal(`${path} gives ${quoted(code)} a severity that is not among ${listed(LEVELS.map(String))}.`);
    }
  }
  return validRules(rules);
}
