import assert from 'node:assert/strict';
import { verifyCircuit } from '../../server/src/analysis/circuit/verify';
import { Budget } from '../../server/src/logic/budget';
import { stepRead } from '../support/circuits';
import { circuitOf, fixed, fixture, marked, open, unmarked } from '../support/designs';
import { vectors } from '../support/properties';

const PORTS = '.inputs a b\n.outputs y\n';
const HALF = '.model half\n.inputs p q\n.outputs r\n.names p q r\n11 1\n.end\n';

const DIAGNOSTICS = {
  blif: {
    'continued lines and delays': '.inputs a \\\n b # two\n.outputs y\n.wire_load_slope 0\n.names a b \\\ny\n11 1',
    'every form of latch':
      '.inputs a c\n.clock c\n.outputs p q r s\n.latch a p\n.latch p q 2\n.latch q r re c\n.latch r s re NIL 3',
    'an unknown directive': `${PORTS}«ignored-text|.frob 1»\n.conn a y`,
    'a broken latch, with nothing called undriven': `${PORTS}«syntax-error|.latch a y up b»`,
    'a short row': `${PORTS}.names a b y\n«wrong-width|1» 1`,
    'rows with both values': `${PORTS}.names a b y\n11 1\n00 «syntax-error|0»`,
    'an input that is driven': `${PORTS}.names a «multiple-drivers|b»\n1 1\n.conn b y`,
    'a model that includes itself': `.model m\n${PORTS}.subckt «syntax-error|m» a=a b=b y=y`,
    'a model that is missing': `${PORTS}.subckt «not-analysed|lib» A=a Y=n\n.gate inv A=n Y=y`,
    'a pin that the model lacks': `${PORTS}.subckt half p=a «syntax-error|z=b» r=y\n.end\n${HALF}`,
    'a table inside a model': `.model m\n.inputs a\n.outputs y\n.start_kiss\n.i 1\n.o 1\n- s t 0\n- t s 1\n- «unreachable-state|u» s 1\n.end_kiss\n.end`,
  },
  bench: {
    'lower case and spaces': 'input( a )\noutput(y)\ny = nand( a,a )',
    'an unknown gate': 'INPUT(a)\nOUTPUT(y)\ny = «syntax-error|MAYBE»(a)',
    'a missing parenthesis': 'INPUT(a)\nOUTPUT(y)\n«syntax-error|y = NOT(a»',
  },
  pla: {
    'wrapped rows': '.i 3\n.o 2\n.p 2\n10\n1 1~\n0 0 0|-1\n.e',
    'a short row': '.i 3\n.o 1\n«wrong-width|10 1»\n101 1',
    'a wrong count': '.i 1\n.o 1\n.p «header-mismatch|2»\n1 1',
    'a point that is on and off': '.i 2\n.o 1\n.type fr\n1- 1\n«conflicting-rows|-1 0»',
  },
};

/** The output for each input vector, with `-` for a don't care. */
function truthTable(circuit) {
  const open = (point) => stepRead({ ...circuit, gates: circuit.dontCares ?? [] }, '', point).output === '1';
  return vectors(circuit.inputs.length)
    .map((point) => (open(point) ? '-' : stepRead(circuit, '', point).output))
    .join('');
}

describe('netlists', () => {
  for (const [language, cases] of Object.entries(DIAGNOSTICS)) {
    for (const [name, text] of Object.entries(cases))
      it(`${language}: ${name}`, () => assert.equal(marked(unmarked(text), `a.${language}`), text));
  }

  it('reads each type of PLA', () => {
    const read = (type) => truthTable(circuitOf(`.i 2\n.o 1\n.type ${type}\n00 1\n01 0\n10 -\n11 ~`, 'a.pla'));
    assert.deepEqual(['f', 'fd', 'fr', 'fdr', 'r', 'dr'].map(read), ['1000', '10-0', '10--', '10-0', '1011', '10-1']);
  });

  it('flattens models, and reports only the top one', () => {
    const { circuits } = open(
      `${HALF}.model top\n${PORTS}.subckt half p=a q=b r=n\n.subckt half p=n q=a r=y\n.end`,
      'a.blif',
    );
    assert.deepEqual(
      circuits.map(({ circuit }) => [circuit.name, truthTable(circuit)]),
      [['top', '0001']],
    );
  });

  it("uses external don't cares in verification", () => {
    const [loose, other] = [`${PORTS}.names a b y\n11 1\n.exdc\n.names a b y\n10 1`, `${PORTS}.conn a y`].map((text) =>
      circuitOf(text),
    );
    assert.equal(verifyCircuit(loose, other, new Budget()), undefined);
    assert.deepEqual(verifyCircuit(other, loose, new Budget()).inputs, ['10']);
  });

  it('reads the gates of a bench file', () => {
    const read = (gate) => truthTable(circuitOf(`INPUT(a)\nINPUT(b)\nOUTPUT(y)\ny = ${gate}(a, b)`, 'a.bench'));
    assert.deepEqual(['AND', 'NAND', 'OR', 'NOR', 'XOR', 'XNOR', 'LUT 0x2 '].map(read), [
      '0001',
      '1110',
      '0111',
      '1000',
      '0110',
      '1001',
      '0010',
    ]);
  });

  it('removes latches with their dead logic, and touches nothing else', () => {
    const before = fixture('ring_counter.blif');
    const after = fixed(before, 'redundant-latches', 'a.blif');
    assert.equal(after.match(/^\.latch/gm).length, 2);
    assert.ok(
      after.startsWith(before.slice(0, before.indexOf('.latch'))) &&
        after.endsWith('.names go third tick\n11 1\n.end\n'),
    );
    assert.equal(
      fixed('INPUT(a)\nOUTPUT(y)\np = DFF(n) # kept\nn = AND(a, p)\ny = OR(a, p)\n', 'redundant-latches', 'a.bench'),
      'INPUT(a)\nOUTPUT(y)\n# kept\np = gnd\ny = OR(a, p)\n',
    );
  });
});
