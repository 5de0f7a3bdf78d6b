import assert from 'node:assert/strict';
import { fixAll } from '../../server/src/features/rewrite/fixes';
import { minimizeStates } from '../../server/src/features/rewrite/minimization';
import { optimizeDesign } from '../../server/src/features/rewrite/optimization';
import { rename } from '../../server/src/features/rewrite/rename';
import { applyEdits } from '../../server/src/model/text';
import { cli, scratchFile } from '../support/cli';
import { marked, open } from '../support/designs';
import { netlist, netlistPath } from '../support/netlists';

function optimized(text, path = 'a.blif') {
  const inspection = open(text, path);
  return optimizeDesign(inspection, inspection.circuits[0], {}).text;
}

function minimized(text) {
  const inspection = open(text, 'a.blif');
  return minimizeStates(inspection, inspection.circuits[0]).text;
}

function fixed(text) {
  const { text: result, refusals } = fixAll(open(text, 'a.blif'));
  assert.deepEqual(refusals, []);
  return result;
}

const encodingOf = (text) => text.match(/^\.(latch_order|code) .*/gm) ?? [];
const BOTH = netlist('both.blif');
/** Two latches that always agree, of which `q` goes. */
const TWINS = '.model m\n.inputs a\n.outputs y\n.latch a p 0\n.latch n q 0\n.names a n\n1 1\n.names p q a y\n111 1\n';

describe('rewriting a netlist', () => {
  it('declares the ports that were inferred', () => {
    assert.match(optimized(netlist('no_ports.blif')), /^.model bare\n.inputs a b c\n.outputs y\n.names/);
    assert.equal(optimized('.names a b y\n11 1\n10 1'), '.inputs a b\n.outputs y\n.names a y\n1 1\n');
  });

  it('drops a latch from the order and from the codes', () => {
    for (const text of [fixed(BOTH), optimized(BOTH), minimized(BOTH)]) {
      assert.deepEqual(encodingOf(text), ['.latch_order a', '.code off 1', '.code on 0']);
      assert.equal(marked(text, 'a.blif'), text);
    }
    const reversed = BOTH.replace('order a b', 'order b \\\n a').replace('off 10', 'off 01').replace('on 01', 'on 10');
    assert.deepEqual(encodingOf(fixed(reversed)), ['.latch_order a', '.code off 1', '.code on 0']);
    assert.deepEqual(encodingOf(fixed(BOTH.replace('.latch_order a b\n', ''))), ['.code off 1', '.code on 0']);
    assert.equal(encodingOf(fixed(BOTH.replace('order a b', 'order n0 n1')))[0], '.latch_order n0');
  });

  it('shortens names that are codes', () => {
    const named = BOTH.replace(/^.code.*\n/gm, '')
      .replaceAll('off', '10')
      .replace(/\bon\b/g, '01');
    assert.match(fixed(named), /.r 1\n0 1 1 0\n1 1 0 0\n- 0 1 1\n.end_kiss\n.latch_order a\n/);
  });

  it('drops an unreachable state that has no code left', () => {
    const text = fixed(
      BOTH.replace('.end_kiss', '- lost off 1\n.end_kiss').replace('.code on', '.code lost 11\n.code on'),
    );
    assert.equal(text, fixed(BOTH));
  });

  it('drops the codes where the latches take other values, or none is left', () => {
    const counter = [
      '.inputs x\n.outputs b\n.latch na a 0\n.latch nb b 0\n.names b nb\n0 1\n.names a b na\n01 1\n10 1',
      '.start_kiss\n- s t 0\n- t u 1\n- u v 0\n- v s 1\n.end_kiss\n.latch_order a b',
      '.code s 00\n.code t 01\n.code u 10\n.code v 11\n',
    ].join('\n');
    assert.deepEqual(encodingOf(minimized(counter)), []);
    assert.deepEqual(encodingOf(optimized(BOTH.replace('.names b y\n1 1', '.names y'))), []);
  });

  it("takes a statement's annotations along", () => {
    const ports = '.model named\n.inputs a b\n.outputs y\n';
    assert.equal(optimized(netlist('named_cells.blif')), `${ports}.names a y\n1 1\n.cname either\n.end\n`);
    assert.equal(
      optimized(`${ports}.names a a y\n10 1\n.cname never # kept\n.attr src "a"`),
      `${ports}.names y\n# kept\n`,
    );
    assert.doesNotMatch(fixed(TWINS.replace('q 0\n', 'q 0\n.cname twin\n.param INIT 0\n')), /cname|param/);
  });

  it('drops the timing of what is gone', () => {
    const kept = '.input_arrival a 1 1\n.input_arrival p 1 1\n.output_load y 2\n';
    assert.equal(fixed(`${TWINS}${kept}.input_arrival q 1 1\n.output_required n 3 3\n`), fixed(TWINS) + kept);
  });

  it('refuses to remove a net that an unknown directive names', () => {
    assert.match(fixAll(open(`${TWINS}.probe n\n`, 'a.blif')).refusals[0], /'n', which '.probe' in line 10 names/);
  });

  it("keeps the don't cares on the latches that are left", () => {
    const text = fixed(`${TWINS}.exdc\n.inputs a p q\n.outputs y n\n.names q a y\n10 1\n.names n\n.end\n`);
    assert.equal(
      text.split('.exdc\n')[1],
      '.inputs a p\n.outputs y\n.names q_rebuilt a y\n10 1\n.names p q_rebuilt\n1 1\n.end\n',
    );
  });

  it('keeps the design first when a model loses its last instance', () => {
    const [top, waste] = netlist('sub.blif').split(/(?=.model waste)/);
    for (const text of [top + waste, waste + top, waste + top.replace('\n.end\n', '')]) {
      const result = optimized(text);
      assert.deepEqual(result.match(/^\.(model.*|end)$/gm), ['.model top', '.end', '.model waste', '.end']);
      assert.equal(cli('verify', netlistPath('sub.blif'), scratchFile('flat.blif', result)).status, 0);
    }
  });

  it('removes the last latch of a clocked circuit', () => {
    assert.doesNotMatch(fixed('.inputs c a\n.outputs y\n.latch q q re c 0\n.names a q y\n10 1\n'), /latch/);
  });

  it('renames a net in every directive', () => {
    const text = `${BOTH.replace('.end\n', '')}.input_arrival a 1 1\n`;
    const renamed = applyEdits(text, rename(open(text, 'a.blif'), text.indexOf('a 1'), 'idle'));
    assert.equal(renamed, text.replace(/\ba\b/g, 'idle'));
  });

  it('keeps DFF1 where a file has it', () => {
    const text = optimized('INPUT(a)\nOUTPUT(q)\nq = DFF1(n)\nm = NOT(a)\nn = NOT(m)\nu = AND(a, m)\n', 'a.bench');
    assert.match(text, /q = DFF1\(/);
  });
});
