// Lists the origins that the server's code action finds, and leads to the one that is picked.
import * as vscode from "vscode";
import type { ExecuteCommandSignature, Location } from "vscode-languageclient";

interface Place {
  location: Location | null;
  message: string;
}

type Origin = Place & { steps: Place[] };
type Item = vscode.QuickPickItem & { uri: vscode.Uri; selection: vscode.Range };

export async function executeCommand(
  command: string,
  args: unknown[],
  next: ExecuteCommandSignature,
): Promise<unknown> {
  if (command !== "strait.why") return next(command, args);
  const origins = (await next(command, [{ ...(args[0] as object), quiet: true }])) as Origin[] | null;
  const items = (origins ?? []).flatMap((origin, index) => [
    ...itemOf(origin, `${index + 1}. `),
    ...origin.steps.flatMap((step) => itemOf(step, "    ↳ ")),
  ]);
  if (items.length === 0) return vscode.window.showInformationMessage("strait: no origin was found.");
  const picked = await vscode.window.showQuickPick(items, { title: "Possible origins, likeliest first" });
  return picked && vscode.window.showTextDocument(picked.uri, { selection: picked.selection });
}

function itemOf({ location, message }: Place, prefix: string): Item[] {
  if (!location) return [];
  const [uri, { start, end }] = [vscode.Uri.parse(location.uri), location.range];
  const selection = new vscode.Range(start.line, start.character, end.line, end.character);
  // In a label, `$(name)` would be drawn as an icon.
  const label = prefix + message.replaceAll("$(", "\\$(");
  return [{ label, description: `${vscode.workspace.asRelativePath(uri)}:${start.line + 1}`, uri, selection }];
}
