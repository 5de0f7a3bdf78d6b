import { isAbsolute, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import { RULES } from '../features/rules/table';
import type { Severity } from '../features/settings';
import type { LocatedDiagnostic, Place } from './diagnostic-output';

const LEVEL: Record<Severity, string> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };

function physicalLocation(path: string, { line, column, endLine, endColumn }: Place): object {
  const uri = isAbsolute(path) ? pathToFileURL(path).href : path.split(sep).map(encodeURIComponent).join('/');
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

/** A log in the Static Analysis Results Interchange Format, version 2.1.0. */
export function sarifLog(diagnostics: readonly LocatedDiagnostic[], failures: readonly string[]): object {
  const rules = RULES.map(({ code, summary, severity }) => ({
    id: code,
    shortDescription: { text: summary },
    defaultConfiguration: { level: LEVEL[severity] },
  }));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: RULES.findIndex(({ code }) => code === diagnostic.code),
    level: LEVEL[diagnostic.severity],
    message: { text: diagnostic.message },
    locations: [{ physicalLocation: physicalLocation(diagnostic.file, diagnostic) }],
    relatedLocations: diagnostic.related.map((related, id) => ({
      id,
      message: { text: related.message },
      physicalLocation: physicalLocation(diagnostic.file, related),
    })),
  }));
  const invocation = {
    executionSuccessful: failures.length === 0,
    toolExecutionNotifications: failures.map((text) => ({ level: 'error', message: { text } })),
  };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'FSM Lens', version, rules } },
        invocations: [invocation],
        columnKind: 'unicodeCodePoints',
        results,
      },
    ],
  };
}
