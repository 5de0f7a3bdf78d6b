import { LspClient } from '../test/support/lsp-client';
import { benchmark } from '../test/support/shared';
import { editToDiagnostics, medianOf, milliseconds, report } from './measure';

export async function run() {
  const client = await LspClient.start({ analysis: { delay: 0 } });
  const draw = (uri) => client.connection.sendRequest('fsmLens/diagram', { uri, index: 0, format: 'svg' });
  for (const name of ['ex1', 's1', 'planet', 'scf']) {
    const uri = `untitled:${name}`;
    await client.open(uri, benchmark(`kiss2/${name}.kiss2`));
    await client.request('codeLens', uri);
    const first = await milliseconds(() => draw(uri));
    report(
      `${name}: first diagram, and the median of later ones`,
      `${Math.round(first)}, ${Math.round(await medianOf(3, () => milliseconds(() => draw(uri))))}`,
      'ms',
    );
  }
  const drawing = draw('untitled:scf');
  report(
    'edit to diagnostics in ex1 while scf is drawn',
    await editToDiagnostics(client, 'untitled:ex1', `${benchmark('kiss2/ex1.kiss2')}\n#`),
    'ms',
  );
  await drawing;
  await client.stop();
}
