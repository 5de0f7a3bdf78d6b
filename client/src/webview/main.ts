/** The page inside the diagram's panel. Names from the user's file reach it only as text. */
import type { FromPage, ToPage } from '../diagram-messages';
import { Stepper } from './stepper';
import { Viewport } from './viewport';

declare function acquireVsCodeApi(): { postMessage(message: FromPage): void };

type Shown = Extract<ToPage, { kind: 'diagram' }>['diagram'];

const PLAY_INTERVAL_MS = 700;
const host = acquireVsCodeApi();
const byId = <T extends HTMLElement>(id: string): T => document.getElementById(id) as T;
const [selected, other] = ['selected', 'other'].map((id) => byId<HTMLSelectElement>(id));
const [canvas, around] = [byId('canvas'), byId<HTMLInputElement>('around')];
const viewport = new Viewport(canvas);
const stateElement = (state: number | undefined): Element | null => document.getElementById(`state-${state}`);

let diagram: Shown | undefined;
let stepper: Stepper;
let playing: number | undefined;

function mark(name: string, elements: readonly (Element | null)[]): void {
  for (const element of canvas.querySelectorAll(`.${name}`)) element.classList.remove(name);
  for (const element of elements) element?.classList.add(name);
}

function showDiagram(next: Shown): void {
  const names = next.simulation.states.map(({ name }) => name);
  const kept = diagram && stepper.states.map((state) => names.indexOf(stepper.machine.states[state].name));
  // Only the centre moved if the machine is the same, and then the run goes on.
  if (JSON.stringify(next.simulation) !== JSON.stringify(diagram?.simulation)) {
    stopPlaying();
    stepper = new Stepper(next.simulation);
    if (kept?.every((state) => state >= 0)) stepper.restart(kept);
  }
  const isNewView = !diagram || diagram.centre !== next.centre;
  diagram = next;
  byId('stale').hidden = true;
  around.checked = next.centre !== undefined;
  [selected, other].forEach((list, position) => {
    const { value } = list;
    list.replaceChildren(...names.map((name) => new Option(name, name)));
    list.value = names.includes(value) ? value : names[(next.simulation.start + position) % names.length];
  });
  viewport.show(
    new DOMParser().parseFromString(next.picture, 'image/svg+xml').documentElement as unknown as SVGSVGElement,
  );
  names.forEach((name, state) => {
    for (const [key, value] of Object.entries({ tabindex: '0', role: 'button', 'aria-label': `State ${name}` }))
      stateElement(state)?.setAttribute(key, value);
  });
  showInputs();
  showRun();
  mark('selected', [stateElement(selected.selectedIndex)]);
  if (isNewView) viewport.fitReadably(stateElement(names.indexOf(next.centre ?? names[next.simulation.start])));
}

function showInputs(): void {
  const labels = stepper.machine.inputs.map((name, input) => {
    const box = Object.assign(document.createElement('input'), { type: 'checkbox' });
    box.addEventListener('change', () => byHand(() => (stepper.inputs[input] = box.checked)));
    const label = document.createElement('label');
    label.append(box, name);
    return label;
  });
  byId('inputs').replaceChildren('Inputs', ...labels);
}

function showRun(remark = ''): void {
  const { states, next, machine, cycle } = stepper;
  const nameOf = (state: number | undefined): string =>
    state === undefined ? 'unspecified' : machine.states[state].name;
  const arcOf = (from: number, to: number | undefined): Element | null => {
    const index = [from, undefined]
      .map((origin) => diagram?.arcs.findIndex((arc) => arc.from === origin && arc.to === to) ?? -1)
      .find((found) => found >= 0);
    return document.getElementById(`arc-${index}`);
  };
  mark('current', states.map(stateElement));
  mark(
    'enabled',
    states.map((state, side) => arcOf(state, next[side])),
  );
  byId('inputs')
    .querySelectorAll('input')
    .forEach((box, input) => (box.checked = stepper.inputs[input]));
  const outputs = stepper.outputs.map((values, output) => {
    const className = new Set(values).size > 1 ? 'differs' : values[0] === '1' ? 'raised' : '';
    return Object.assign(document.createElement('span'), {
      className,
      textContent: `${machine.outputs[output]} = ${values.join(' / ')}`,
    });
  });
  byId('outputs').replaceChildren('Outputs', ...outputs);
  byId('status').textContent =
    `Cycle ${cycle}: in ${states.map(nameOf).join(' / ')}, next ${next.map(nameOf).join(' / ')}. ${remark}`;
  byId<HTMLButtonElement>('step').disabled = next.includes(undefined);
  byId<HTMLButtonElement>('back').disabled = cycle === 0;
}

/** Shows the run, and keeps its state in sight. */
function follow(remark?: string): void {
  showRun(remark);
  const [state] = stepper.states;
  if (stateElement(state)) viewport.reveal(stateElement(state));
  else host.postMessage({ kind: 'centre', name: stepper.machine.states[state].name });
}

function stopPlaying(): void {
  window.clearTimeout(playing);
}

function byHand(action: () => unknown): void {
  stopPlaying();
  action();
  follow();
}

/** Applies the inputs one after the other. The last is only set if the outputs under it are the point. */
function play(start: readonly number[], inputs: readonly string[], takesLast: boolean, remark: string): void {
  stopPlaying();
  stepper.restart(start);
  const advance = (position: number): void => {
    if (position > 0) stepper.step();
    if (position < inputs.length) stepper.setInputs(inputs[position]);
    const isLast = position >= inputs.length - (takesLast ? 0 : 1);
    follow(isLast ? remark : '');
    if (!isLast) playing = window.setTimeout(() => advance(position + 1), PLAY_INTERVAL_MS);
  };
  advance(0);
}

function select(state: number): void {
  selected.selectedIndex = state;
  mark('selected', [stateElement(state)]);
  viewport.reveal(stateElement(state));
  if (around.checked && diagram?.centre !== selected.value) host.postMessage({ kind: 'centre', name: selected.value });
}

function activate(target: EventTarget | null): void {
  const [what, index] = (target as Element).closest('.node[id^="state-"], .edge')?.id.split('-') ?? [];
  if (what !== 'state' && what !== 'arc') return;
  if (what === 'state') select(Number(index));
  host.postMessage({ kind: 'reveal', what, index: Number(index) });
}

function reach(): void {
  const { start, inputs } = stepper.wayTo(selected.selectedIndex);
  if (inputs.length === 0 && start !== stepper.machine.start) showRun(`No input sequence leads to ${selected.value}.`);
  else play([start], inputs, true, `That is a shortest way to ${selected.value}.`);
}

const CLICKS: Record<string, () => void> = {
  'zoom-in': () => viewport.zoomIn(),
  'zoom-out': () => viewport.zoomOut(),
  fit: () => viewport.fit(),
  export: () => host.postMessage({ kind: 'export' }),
  around: () => host.postMessage({ kind: 'centre', name: around.checked ? selected.value : undefined }),
  step: () => byHand(() => stepper.step()),
  back: () => byHand(() => stepper.back()),
  restart: () => byHand(() => stepper.restart()),
  reach,
  differ: () => host.postMessage({ kind: 'difference', names: [selected.value, other.value] }),
};
for (const [id, action] of Object.entries(CLICKS)) byId(id).addEventListener('click', action);
selected.addEventListener('change', () => select(selected.selectedIndex));
canvas.addEventListener('click', ({ target }) => viewport.wasDragged || activate(target));
canvas.addEventListener('keydown', ({ key, target }) => (key === 'Enter' || key === ' ') && activate(target));
canvas.addEventListener('focusin', ({ target }) => target !== canvas && viewport.reveal(target as Element));

window.addEventListener('message', ({ data: message }: MessageEvent<ToPage>) => {
  if (message.kind === 'diagram') showDiagram(message.diagram);
  else if (message.kind === 'stale')
    Object.assign(byId('stale'), { hidden: false, textContent: `This is the last good picture. ${message.reason}` });
  else if (message.kind === 'cursor') {
    if (message.state !== undefined && diagram) select(message.state);
  } else if ('refused' in message.result) showRun(message.result.refused);
  else {
    const states = message.names.map((name) => stepper.machine.states.findIndex((state) => state.name === name));
    play(states, message.result.inputs, false, message.result.verdict);
  }
});
host.postMessage({ kind: 'ready' });
