import { CLI, scratchFile } from '../test/support/cli';
import { fixture } from '../test/support/designs';
import { LspClient, storm } from '../test/support/lsp-client';
import { megabytes, report, timeProcess } from './measure';

const rows = (count, row) => Array.from({ length: count }, (_, at) => row(at)).join('\n');

const FILES = {
  'states.kiss2': (count) =>
    rows(count, (at) => `0 s${at} s${(at + 1) % count} ${Number(at === 0)}\n1 s${at} s${(at * 7 + 3) % count} 0`),
  'gates.blif': (count) =>
    `.model m\n.inputs a n0\n.outputs n${count}\n${rows(count, (at) => `.names a n${at} n${at + 1}\n10 1\n01 1`)}`,
  'gates.bench': (count) =>
    `INPUT(a)\nINPUT(n0)\nOUTPUT(n${count})\n${rows(count, (at) => `n${at + 1} = NAND(a, n${at})`)}`,
  'rows.pla': (count) =>
    `.i 16\n.o 1\n.type fr\n${rows(count, (at) => `${at.toString(2).padStart(16, '0')} ${at % 3 ? 0 : 1}`)}`,
};

export async function run() {
  for (const [name, textOf] of Object.entries(FILES)) {
    const figures = [];
    for (const count of [2000, 20_000].map((own) => (name === 'states.kiss2' ? own / 2 : own))) {
      const measured = await timeProcess(
        1,
        process.execPath,
        CLI,
        'check',
        scratchFile(name, textOf(count)),
        '--timeout',
        '60',
      );
      figures.push(`${count}: ${(measured.milliseconds / 1000).toFixed(1)} s, ${Math.round(measured.megabytes)} MB`);
    }
    report(`check, by ${name}`, figures.join('; '));
  }
  const client = await LspClient.start({ analysis: { delay: 0 } });
  const text = fixture('twin_branches.vhd');
  await client.open('untitled:a', text, 'vhdl');
  const memory = [];
  for (let round = 0; round < 10; round++) {
    await storm(client, 'untitled:a', text);
    await client.diagnosticsWhen('untitled:a');
    memory.push(Math.round(megabytes(client.process.pid, 'VmRSS')));
  }
  report('server memory after each 1,000 edits and 200 files', memory.join(', '), 'MB');
  await client.stop();
}
