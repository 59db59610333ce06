// As much of ESLint's and oxlint's interface as the plug-in uses, so that its types need neither installed.

/** What a rule's `create` is given. */
export interface FileContext {
  readonly filename: string;
  readonly physicalFilename?: string;
  readonly cwd: string;
  readonly settings: Readonly<Record<string, unknown>>;
  readonly languageOptions?: object;
  readonly sourceCode: { readonly text: string; readonly ast: object };
}

export interface Position {
  line: number;
  column: number;
}

export interface TextEdit {
  range: [number, number];
  text: string;
}

interface Message {
  messageId: string;
  data: Record<string, string>;
}

export interface Report extends Message {
  loc: { start: Position; end: Position };
  fix?: () => TextEdit[];
  suggest?: (Message & { fix: () => TextEdit[] })[];
}

export interface RuleContext extends FileContext {
  readonly options: readonly unknown[];
  readonly sourceCode: FileContext["sourceCode"] & { getLocFromIndex(offset: number): Position };
  report(report: Report): void;
}

export interface RuleModule {
  meta: {
    type: "problem";
    docs: { description: string; recommended: boolean };
    fixable: "code";
    hasSuggestions: boolean;
    schema: object[];
    messages: Record<string, string>;
  };
  /** ESLint's own type for the context is that of any language. */
  create(context: object): { Program(): void };
}
