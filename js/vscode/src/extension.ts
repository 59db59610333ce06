import * as vscode from "vscode";
import type { Range } from "vscode-languageclient";
import { GraphPanel, REVEAL } from "./graph.js";
import { Server } from "./server.js";

let running: Server | undefined;

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const [server, panel] = [new Server(context.extensionPath), new GraphPanel()];
  const restart = (): Promise<void> => server.restart();
  running = server;
  context.subscriptions.push(
    panel,
    vscode.commands.registerCommand("strait.restart", restart),
    vscode.commands.registerCommand("strait.showFlowGraph", async () => panel.show(await server.client())),
    vscode.commands.registerCommand(REVEAL, (range: Range) => panel.reveal(range)),
    vscode.workspace.onDidGrantWorkspaceTrust(restart),
    vscode.workspace.onDidChangeWorkspaceFolders(restart),
    vscode.workspace.onDidChangeConfiguration((event) => event.affectsConfiguration("strait") && restart()),
  );
  await restart();
}

export function deactivate(): Promise<void> | undefined {
  return running?.dispose();
}
