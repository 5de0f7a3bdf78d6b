/** Procedures and impure functions of the clocked process that computes the next state. */
import type { Draft } from './draft';
import { bit } from './expressions';

/** Returns writers of conditions that only that process can use. */
export function addSideEffects(draft: Draft): (() => string)[] {
  const tests: (() => string)[] = [];
  if (draft.uses('impure function', 0.25)) tests.push(...impureFunction(draft));
  if (draft.uses('procedure with variable parameters', 0.25)) tests.push(variableProcedure(draft));
  return tests;
}

/** The function counts its calls, so it shows which operands and branches were evaluated. */
function impureFunction(draft: Draft): (() => string)[] {
  draft.locals.push(
    'variable calls : natural range 0 to 3 := 0;',
    'impure function expired return boolean is',
    'begin',
    ['if calls = 2 then calls := 0; else calls := calls + 1; end if;', 'return calls = 0;'],
    'end;',
  );
  draft.addProbe({ name: 'calls', isRegister: true }, 'calls', true);
  return [
    () => 'expired',
    () => `${bit(draft, 0)} = '1' ${draft.pick(['and', 'or', 'nand', 'nor', 'xor'])} expired`,
    () => `calls = ${draft.between(0, 3)}`,
  ];
}

/** The procedure may leave its result unassigned. An `out` one then loses its value, and an `inout` one keeps it. */
function variableProcedure(draft: Draft): () => string {
  const mode = draft.pick(['out', 'inout']);
  draft.features.add(`${mode} parameter`);
  const body = draft.pick([
    ["if go = '1' then result := true; end if;"],
    ["if go = '1' then result := false; return; end if;", 'result := true;'],
    [`if go = '1' then result := ${mode === 'inout' ? 'not result' : 'true'}; end if;`],
  ]);
  draft.declareSubprogram(`procedure sample (go : in std_logic; result : ${mode} boolean)`, [], body);
  draft.locals.push(`variable ok : boolean := ${draft.chance(0.3)};`);
  const go = bit(draft, 0);
  draft.preamble.push(draft.pick([`sample(${go}, ok);`, `sample(result => ok, go => ${go});`]));
  draft.addProbe({ name: 'ok', isBit: true, isRegister: true }, "boolean'pos(ok)", true);
  return () => draft.pick(['ok', 'not ok']);
}
