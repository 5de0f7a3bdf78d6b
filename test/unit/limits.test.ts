import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { stepRead } from '../support/circuits';
import { CLI, scratchFile } from '../support/cli';
import { circuitOf, diagnosticsOf, fixture } from '../support/designs';

const inProcess = (statement) =>
  `entity e is end; architecture a of e is begin process begin ${statement} end process; end;`;
const doubling = [...Array(60).keys()].map(
  (at) => `.model m${at}\n.inputs a\n.outputs y\n.subckt m${at + 1} a=a y=b\n.subckt m${at + 1} a=b y=y\n.end\n`,
);

const CASES = [
  ['wide.kiss2', '.i 999999999\n.o 1\n0 a b 1\n', /999,?999,?999|limit/],
  ['wide.pla', '.i 999999999\n.o 1\n0 1\n', /limit of 2,000/],
  ['long.kiss2', `${'0'.repeat(500_000)} a b 1\n`, /limit/],
  ['parentheses.vhd', inProcess(`x <= ${'('.repeat(5000)}a${')'.repeat(5000)};`), /more than 60 levels/],
  ['ifs.vhd', inProcess(`${'if a then '.repeat(5000)}null;${' end if;'.repeat(5000)}`), /more than 200 deep/],
  ['itself.blif', '.model m\n.inputs a\n.outputs y\n.subckt m a=a y=y\n.end\n', /itself/],
  [
    'doubling.blif',
    `${doubling.join('')}.model m60\n.inputs a\n.outputs y\n.names a y\n0 1\n.end\n`,
    /more than 500,000 gates/,
  ],
  [
    'parity.bench',
    `INPUT(a)\nOUTPUT(y)\ny = XOR(${Array(5000).fill('a').join(', ')})\n`,
    /no gate 'XOR' with 5,000 inputs/,
  ],
  ['binary.blif', Buffer.from([...Array(4096).keys()].map((at) => (at * 37) % 256)), /binary file/],
];

describe('limits', () => {
  for (const [name, content, message] of CASES) {
    it(`answers ${name} clearly in 400 MB`, () => {
      const { status, stdout, stderr } = spawnSync(
        process.execPath,
        ['--max-old-space-size=400', CLI, 'check', scratchFile(name, content)],
        { encoding: 'utf8' },
      );
      assert.ok([0, 1, 2].includes(status), stderr);
      assert.match(stdout + stderr, message);
      assert.doesNotMatch(stdout + stderr, /Internal error|\n\s+at /);
    });
  }

  it('reads a parity gate of 12 inputs, and none wider', () => {
    const parity = (width) => {
      const nets = [...Array(width).keys()].map((at) => `a${at}`);
      return `${nets.map((net) => `INPUT(${net})\n`).join('')}OUTPUT(y)\ny = XOR(${nets.join(', ')})\n`;
    };
    const widest = circuitOf(parity(12), 'a.bench');
    for (const input of ['000000000000', '000000000001', '110100100011', '111111111110'])
      assert.equal(stepRead(widest, '', input).output, `${input.replaceAll('0', '').length % 2}`);
    assert.match(diagnosticsOf(parity(13), 'a.bench')[0].message, /no gate 'XOR' with 13 inputs/);
  });

  it('leaves the original whole when a write is interrupted', () => {
    const path = scratchFile('interrupted.kiss2', fixture('vending.kiss2'));
    const halfWrite = `const fs = require('node:fs'), { writeSync } = fs;
      fs.writeSync = (file, bytes) => { writeSync(file, bytes.slice(0, 20)); process.kill(process.pid, 'SIGKILL'); };`;
    const { status } = spawnSync(process.execPath, [
      '--require',
      scratchFile('half-write.cjs', halfWrite),
      CLI,
      'fix',
      path,
      '--write',
    ]);
    assert.notEqual(status, 0);
    assert.equal(readFileSync(path, 'utf8'), fixture('vending.kiss2'));
  });
});
