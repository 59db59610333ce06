// The panel that shows the flow graph of the function at the cursor.
import path from "node:path";
import * as vscode from "vscode";
import type { LanguageClient, Range } from "vscode-languageclient/node";
import { type FlowGraph, page } from "./drawing.js";

/** The one command that the page may run. */
export const REVEAL = "strait.revealFlowNode";
/** The layout takes seconds past this, during which no extension runs. */
const MAX_NODES = 600;

export class GraphPanel {
  #panel: vscode.WebviewPanel | undefined;
  #origin: { uri: vscode.Uri; column: vscode.ViewColumn | undefined } | undefined;

  async show(client: LanguageClient | undefined): Promise<void> {
    const editor = vscode.window.activeTextEditor;
    if (!client) return tell("The server is not running. Its output says why.");
    if (!editor) return tell("Put the cursor in a function first.");
    const { document, selection, viewColumn } = editor;
    const place = client.code2ProtocolConverter.asTextDocumentPositionParams(document, selection.active);
    const graph = await client.sendRequest<FlowGraph | null>("strait/flowGraph", place);
    if (!graph) return tell("A flow graph needs a TypeScript or JavaScript file that is on disk.");
    if (graph.nodes.length > MAX_NODES) {
      return tell(`This function has ${graph.nodes.length} nodes, too many to draw here. Use \`strait graph\`.`);
    }

    this.#origin = { uri: document.uri, column: viewColumn };
    const panel = (this.#panel ??= this.#open());
    panel.title = `Flow: ${path.basename(document.fileName)}`;
    panel.webview.html = page(graph, (range) => `command:${REVEAL}?${encodeURIComponent(JSON.stringify([range]))}`);
    panel.reveal(undefined, true);
  }

  async reveal({ start, end }: Range): Promise<void> {
    if (!this.#origin) return;
    const selection = new vscode.Range(start.line, start.character, end.line, end.character);
    await vscode.window.showTextDocument(this.#origin.uri, { selection, viewColumn: this.#origin.column });
  }

  dispose(): void {
    this.#panel?.dispose();
  }

  #open(): vscode.WebviewPanel {
    const where = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
    const options = { enableCommandUris: [REVEAL], localResourceRoots: [] };
    const panel = vscode.window.createWebviewPanel("strait.flowGraph", "Flow", where, options);
    panel.onDidDispose(() => (this.#panel = undefined));
    return panel;
  }
}

function tell(message: string): void {
  void vscode.window.showInformationMessage(`strait: ${message}`);
}
