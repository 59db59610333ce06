// Runs the language server as the settings and the workspace's trust say.
import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { chooseExecutable, launchOf } from "./executable.js";
import { executeCommand } from "./why.js";

const LANGUAGES = ["typescript", "typescriptreact", "javascript", "javascriptreact", "vue", "svelte", "astro"];

export class Server {
  readonly #extensionFolder: string;
  readonly #output = vscode.window.createOutputChannel("strait", { log: true });
  /** Each start and stop waits for the one before. */
  #client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(extensionFolder: string) {
    this.#extensionFolder = extensionFolder;
  }

  /** `undefined` if it could not be started, which the user has been told. */
  client(): Promise<LanguageClient | undefined> {
    return this.#client;
  }

  async restart(): Promise<void> {
    await (this.#client = this.#stopped().then(() => this.#started()));
  }

  async dispose(): Promise<void> {
    await (this.#client = this.#stopped());
    this.#output.dispose();
  }

  async #stopped(): Promise<undefined> {
    const client = await this.#client;
    await client?.dispose().catch((error: unknown) => this.#output.warn(String(error)));
  }

  async #started(): Promise<LanguageClient | undefined> {
    const settings = vscode.workspace.getConfiguration("strait");
    const surroundings = {
      isTrusted: vscode.workspace.isTrusted,
      folders: (vscode.workspace.workspaceFolders ?? []).map((folder) => folder.uri.fsPath),
      configured: settings.get("path", ""),
      extensionFolder: this.#extensionFolder,
    };
    const command = chooseExecutable(surroundings, (message) => this.#output.warn(message));
    this.#output.info(`Running ${command}`);

    const client = new LanguageClient(
      "strait",
      launchOf(command),
      {
        documentSelector: LANGUAGES.map((language) => ({ scheme: "file", language })),
        initializationOptions: optionsOf(settings),
        middleware: { executeCommand },
        outputChannel: this.#output,
      },
    );
    return client.start().then(
      () => client,
      () => undefined,
    );
  }
}

function optionsOf(settings: vscode.WorkspaceConfiguration): object {
  const [profile, tscErrors] = [settings.get<string>("profile"), settings.get<boolean>("tscErrors", false)];
  return {
    profile: profile === "config" ? undefined : profile,
    inlayHints: settings.get("inlayHints", false),
    tscErrors,
    definitions: tscErrors,
    hover: tscErrors ? "types" : "explanations",
  };
}
