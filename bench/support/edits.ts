/** Derives edits from a VHDL file. Each is a function from a round's number to a text that no other round gives. */
import { inspect } from '../../server/src/features/document/inspection';
import { DEFAULT_SETTINGS } from '../../server/src/features/document/settings';
import { vhdl } from '../../server/src/languages/vhdl';
import { Budget } from '../../server/src/logic/budget';

const insertion = (text, offset, added) => text.slice(0, offset) + added + text.slice(offset);

/** The text with its comments blanked, so that offsets stay the same. */
const codeOf = (text) => text.replace(/--.*/g, (comment) => ' '.repeat(comment.length));

/** Where the `when` of one of a state's arms is. */
function armOf(code, { mentions }) {
  for (const { start, end } of mentions) {
    const before = /\bwhen\s+$/i.exec(code.slice(0, start));
    if (before && /^\s*=>/.test(code.slice(end))) return before.index;
  }
}

/** The last place where a state is assigned, with the text of the target and its operator. */
function lastAssignment(code, states) {
  for (const { start, end } of states.flatMap(({ mentions }) => mentions).sort((a, b) => b.start - a.start)) {
    const target = /[\w.]+\s*[<:]=\s*$/.exec(code.slice(Math.max(0, start - 100), start));
    if (target) return { start, end, target: target[0] };
  }
}

/**
 * Adds a literal to the machine's type, with an arm for it, or without a `case` with a transition to it. Where the type
 * is not an enumeration of the file, an arm gets a new transition.
 */
function insideMachine(text, { states }) {
  const code = codeOf(text);
  const arm = states.map((state) => armOf(code, state)).findLast((offset) => offset !== undefined);
  const assignment = lastAssignment(code, states);
  const { end } = states.at(-1).span;
  if (!assignment) return undefined;
  const transition = `${assignment.target}${states[0].name};`;
  const isEnumeration = /\btype\s+\w+\s+is\s*\([\w\s,]*$/i.test(code.slice(0, end));
  if (isEnumeration) {
    const using = (name) =>
      arm === undefined
        ? text.slice(0, assignment.start) + name + text.slice(assignment.end)
        : insertion(text, arm, `when ${name} => ${transition}\n`);
    return (round) => insertion(using(`added_${round}`), end, `, added_${round}`);
  }
  if (arm === undefined) return undefined;
  return (round) => insertion(text, code.indexOf('=>', arm) + 2, ` if ${round} < 1000 then ${transition} end if;`);
}

/** The `end` of the architecture around an offset: the last one before the next design unit. */
function architectureEnd(text, offset) {
  const code = codeOf(text);
  const next = code.slice(offset).search(/^\s*(library\s|(entity|package)\s+\w+\s+is\b|architecture\s+\w+\s+of\b)/im);
  return [...code.slice(0, next < 0 ? undefined : offset + next).matchAll(/\bend\b/gi)].at(-1).index;
}

/** The edits of a file by their kind, or `undefined` if it has no machine. */
export function editsOf(path, text, index) {
  const environment = { settings: DEFAULT_SETTINGS, budget: new Budget(60), library: index.libraryFor(path, vhdl) };
  const machines = inspect({ path, text }, environment).machines.map(({ machine }) => machine);
  if (machines.length === 0) return undefined;
  const inside = machines.map((machine) => insideMachine(text, machine)).find(Boolean);
  const lastMention = Math.max(...machines[0].states.flatMap(({ mentions }) => mentions.map(({ start }) => start)));
  const end = architectureEnd(text, lastMention);
  const statement = (round) => `assert ${round} < 1000;\n`;
  const edits = {
    inside,
    append: (round) => insertion(text, end, Array.from({ length: round + 1 }, (_, each) => statement(each)).join('')),
    change: (round) => insertion(text, end, statement(round)),
    comment: (round) => insertion(text, text.lastIndexOf('\n', lastMention) + 1, `-- ${'x'.repeat(round + 1)}\n`),
  };
  for (const [kind, edit] of Object.entries(edits)) {
    const errors = (version) => vhdl.checkSyntax(version, environment).problems.length;
    if (edit && errors(edit(0)) > errors(text)) throw new Error(`The edit "${kind}" breaks ${path}.`);
  }
  return edits;
}
