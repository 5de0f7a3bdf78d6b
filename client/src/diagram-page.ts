import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';

/** The page of a diagram. It holds nothing from the user's file, runs one script and loads nothing from outside. */
export function diagramPage(webview: vscode.Webview, extension: vscode.Uri): string {
  const nonce = randomUUID();
  const address = (path: string): string => webview.asWebviewUri(vscode.Uri.joinPath(extension, path)).toString();
  return `<!doctype html>
<html lang="en">
  <head>
    <meta charset="utf-8" />
    <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src ${webview.cspSource}; script-src 'nonce-${nonce}'" />
    <link rel="stylesheet" href="${address('media/diagram.css')}" />
    <title>State diagram</title>
  </head>
  <body>
    <header role="toolbar" aria-label="Diagram">
      <button id="zoom-out" aria-label="Zoom out" title="Zoom out (-)">−</button>
      <button id="zoom-in" aria-label="Zoom in" title="Zoom in (+)">+</button>
      <button id="fit" title="Fit (0)">Fit</button>
      <select id="selected" aria-label="Selected state"></select>
      <label><input id="around" type="checkbox" /> Neighbourhood</label>
      <button id="export">Export…</button>
    </header>
    <p id="stale" role="status" hidden></p>
    <main id="canvas" tabindex="0" aria-label="State diagram. Arrow keys pan, and plus and minus zoom."></main>
    <footer>
      <div class="row">
        <button id="reach">How do I reach this state?</button>
        <button id="differ">Why does it differ from</button>
        <select id="other" aria-label="State to compare with"></select>
      </div>
      <div class="row">
        <button id="step">Step</button>
        <button id="back">Back</button>
        <button id="restart">Reset</button>
        <span id="status" role="status"></span>
      </div>
      <div id="inputs" class="row ports" role="group" aria-label="Inputs"></div>
      <div id="outputs" class="row ports" role="group" aria-label="Outputs"></div>
    </footer>
    <script nonce="${nonce}" src="${address('dist/diagram.js')}"></script>
  </body>
</html>`;
}
