/** Writes the graph of a state diagram in each of the formats for export. */
import type { Viz } from '@viz-js/viz';
import { lazy } from '../../logic/collections';
import { Refusal } from '../../model/refusal';
import { figure, shortened } from '../../model/wording';
import type { Graph, GraphState } from './graph';

export const DIAGRAM_FORMATS = ['svg', 'dot', 'mmd'] as const;
export type DiagramFormat = (typeof DIAGRAM_FORMATS)[number];

/** Past this many arcs the labels are left out and the layout is a quick one. */
export const MAX_LABELLED_ARCS = 400;
const MAX_ARCS_LAID_OUT = 5000;
const CLASS_COLOURS = ['#1a73e8', '#c2570c', '#188038', '#a142f4', '#b3261e', '#007b83'];

const printable = (text: string): string => text.replace(/[\p{Cc}\ufffe\uffff]/gu, '\ufffd');

function stateLines({ name, classNumber, hidden }: GraphState): string[] {
  const notes = [classNumber === undefined ? [] : `class ${classNumber}`, hidden > 0 ? `+${hidden} more` : []].flat();
  return [shortened(name, 40), ...notes];
}

/** Graphviz reads backslashes and character entities in a string, so both are escaped. */
function dotString(lines: readonly string[]): string {
  return `"${lines.map((line) => printable(line).replace(/[\\"]/g, '\\$&').replaceAll('&', '&amp;')).join('\\n')}"`;
}

function toDot({ name, states, arcs }: Graph): string {
  const isCrowded = arcs.length > MAX_LABELLED_ARCS;
  const faded = new Set(states.filter(({ isUnreachable }) => isUnreachable).map(({ index }) => index));
  const fading = ', class="unreachable", color="#9aa0a6", fontcolor="#80868b"';
  const nodes = states.map((state) => {
    const { index, isStart, isUnreachable, classNumber } = state;
    const colour =
      classNumber === undefined
        ? ''
        : `, class="equivalent c${classNumber % CLASS_COLOURS.length}", color="${CLASS_COLOURS[classNumber % CLASS_COLOURS.length]}", penwidth=2`;
    return `s${index} [id="state-${index}", label=${dotString(stateLines(state))}${isStart ? ', peripheries=2' : ''}${isUnreachable ? `${fading}, style="rounded,dashed"` : colour}];`;
  });
  const edges = arcs.flatMap(({ from, to, label }, index) => {
    const text = label.length > 0 && !isCrowded ? `, label=${dotString(label.map((line) => ` ${line} `))}` : '';
    const edge = `${from === undefined ? `any${index}` : `s${from}`} -> s${to} [id="arc-${index}"${text}${faded.has(from ?? -1) ? `${fading}, style=dashed` : ''}];`;
    return from === undefined
      ? [`any${index} [label="any state", shape=plaintext, fontsize=11, class="origin"];`, edge]
      : edge;
  });
  const layout = isCrowded ? 'layout=sfdp, overlap=prism, splines=false' : 'nodesep=0.3, ranksep=0.3';
  const defaults = [
    `graph [${layout}, pad=0.2];`,
    'node [shape=box, style=rounded, fontname="Courier", fontsize=13, height=0.4, margin="0.12,0.05"];',
    'edge [fontname="Courier", fontsize=11, arrowsize=0.7];',
  ];
  // The start comes first, so that it is drawn at the top.
  const ordered = nodes
    .map((line, at) => ({ line, isStart: states[at].isStart }))
    .sort((a, b) => Number(b.isStart) - Number(a.isStart));
  return [
    `digraph ${dotString([name])} {`,
    ...[...defaults, ...ordered.map(({ line }) => line), ...edges].map((line) => `  ${line}`),
    '}',
    '',
  ].join('\n');
}

/** In Mermaid, a character that could mean anything is written by its number. */
function mermaidText(lines: readonly string[]): string {
  return lines
    .map((line) => line.replace(/[^\p{L}\p{N} .=-]/gu, (character) => `#${character.codePointAt(0)};`))
    .join('<br>');
}

export function toMermaid({ states, arcs }: Graph): string {
  const lines = [
    ...states.map((state) => `state "${mermaidText(stateLines(state))}" as s${state.index}`),
    ...states.filter(({ isStart }) => isStart).map(({ index }) => `[*] --> s${index}`),
    ...(arcs.some(({ from }) => from === undefined) ? ['state "any state" as any'] : []),
    ...arcs.map(
      ({ from, to, label }) =>
        `${from === undefined ? 'any' : `s${from}`} --> s${to}${label.length > 0 ? ` : ${mermaidText(label)}` : ''}`,
    ),
    'classDef unreachable opacity:0.5,stroke-dasharray:4',
    ...states.filter(({ isUnreachable }) => isUnreachable).map(({ index }) => `class s${index} unreachable`),
  ];
  return ['stateDiagram-v2', ...lines.map((line) => `  ${line}`), ''].join('\n');
}

const graphviz = lazy(async () => (await import('@viz-js/viz')).instance());

function toSvg(graph: Graph, viz: Viz): string {
  if (graph.arcs.length > MAX_ARCS_LAID_OUT) {
    throw new Refusal(
      `The diagram has ${figure(graph.arcs.length)} arcs, and up to ${figure(MAX_ARCS_LAID_OUT)} are laid out. Ask for one state's neighbourhood, or for DOT.`,
    );
  }
  const svg = viz.renderString(toDot(graph), { format: 'svg' });
  // The comments and titles only repeat the made-up node names.
  return svg.slice(svg.indexOf('<svg')).replace(/<!--[^]*?-->\n?|<title>[^]*?<\/title>\n?/g, '');
}

/** Loads what a format needs. Drawing is then synchronous, so that it can be stopped. */
export async function renderer(format: DiagramFormat): Promise<(graph: Graph) => string> {
  if (format !== 'svg') return { dot: toDot, mmd: toMermaid }[format];
  const viz = await graphviz();
  return (graph) => toSvg(graph, viz);
}

export async function render(graph: Graph, format: DiagramFormat): Promise<string> {
  return (await renderer(format))(graph);
}
