import { statSync } from 'node:fs';
import nativePaths, { type PlatformPath } from 'node:path';
import { pathToFileURL } from 'node:url';
import { version } from '../../../package.json';
import { attempt } from '../features/rewrite/checked-rewrite';
import { type Rule, RULES } from '../features/rules/table';
import type { Severity } from '../features/document/settings';
import { ruleEntry } from '../host/rule-manual';
import { readTextFile } from '../host/text-file';
import { groupBy } from '../logic/collections';
import { shortened } from '../model/wording';
import type { LocatedDiagnostic, Place } from './diagnostic-output';
import { lineFingerprints } from './line-fingerprints';

const LEVEL: Record<Severity, string> = { error: 'error', warning: 'warning', information: 'note', hint: 'note' };
/** Within GitHub's limit. */
const MAX_DESCRIPTION_CHARACTERS = 1000;

/** A path from the working folder becomes a relative URI, which GitHub looks up in the repository, and others absolute. */
export function artifactUri(path: string, paths: PlatformPath = nativePaths): string {
  const isRelative = paths.parse(path).root === '';
  return isRelative
    ? paths.normalize(path).split(paths.sep).map(encodeURIComponent).join('/')
    : pathToFileURL(paths.resolve(path), { windows: paths.sep === '\\' }).href;
}

function physicalLocation(path: string, { line, column, endLine, endColumn }: Place): object {
  const uri = artifactUri(path);
  return { artifactLocation: { uri }, region: { startLine: line, startColumn: column, endLine, endColumn } };
}

/** GitHub's code scanning requires both descriptions and the help. They come from the rule's entry in the manual. */
function describeRule({ code, summary, severity }: Rule): object {
  // An entry starts with its default severity, which a project may have changed, and its links lead to local files.
  const markdown = (ruleEntry(code) ?? summary)
    .replace(new RegExp(`^${severity}[^.]*\\.\\s+`, 'i'), '')
    .replace(/\[([^\]]+)\]\([\w-]*(\.md)?(#[\w-]+)?\)/g, '$1');
  const [firstParagraph] = markdown.split('\n\n');
  return {
    id: code,
    shortDescription: { text: summary },
    fullDescription: { text: shortened(firstParagraph.replaceAll('\n', ' '), MAX_DESCRIPTION_CHARACTERS) },
    help: { text: markdown.replace(/^```.*\n?/gm, '').trim(), markdown },
    defaultConfiguration: { level: LEVEL[severity] },
  };
}

/** The fingerprints of the lines on which a file's findings start. A pipe cannot be read again, and gets none. */
function fingerprintsOf(path: string, found: readonly Place[]): ReadonlyMap<number, string> {
  const file = statSync(path, { throwIfNoEntry: false })?.isFile() ? attempt(() => readTextFile(path)) : undefined;
  return file && 'text' in file ? lineFingerprints(file.text, new Set(found.map(({ line }) => line))) : new Map();
}

/** A log in the Static Analysis Results Interchange Format, version 2.1.0. */
export function sarifLog(diagnostics: readonly LocatedDiagnostic[], failures: readonly string[]): object {
  const byFile = [...groupBy(diagnostics, ({ file }) => file)];
  const fingerprints = new Map(byFile.map(([path, found]) => [path, fingerprintsOf(path, found)]));
  const results = diagnostics.map((diagnostic) => ({
    ruleId: diagnostic.code,
    ruleIndex: RULES.findIndex(({ code }) => code === diagnostic.code),
    level: LEVEL[diagnostic.severity],
    message: { text: diagnostic.message },
    locations: [{ physicalLocation: physicalLocation(diagnostic.file, diagnostic) }],
    partialFingerprints: { primaryLocationLineHash: fingerprints.get(diagnostic.file)?.get(diagnostic.line) },
    relatedLocations: diagnostic.related.map((related, id) => ({
      id,
      message: { text: related.message },
      physicalLocation: physicalLocation(diagnostic.file, related),
    })),
  }));
  const invocation = {
    // GitHub makes absolute URIs relative to this.
    workingDirectory: { uri: pathToFileURL(process.cwd() + nativePaths.sep).href },
    executionSuccessful: failures.length === 0,
    toolExecutionNotifications: failures.map((text) => ({ level: 'error', message: { text } })),
  };
  return {
    $schema: 'https://json.schemastore.org/sarif-2.1.0.json',
    version: '2.1.0',
    runs: [
      {
        tool: { driver: { name: 'FSM Lens', version, rules: RULES.map(describeRule) } },
        invocations: [invocation],
        columnKind: 'unicodeCodePoints',
        results,
      },
    ],
  };
}
