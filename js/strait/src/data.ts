// What is passed and answered as plain data, which outlives any change.

/** A path, which may be relative to the working directory, or a `file:` URL. */
export type PathLike = string | { readonly href: string };

/** Offsets in a JavaScript string, so in UTF-16 units. The end is exclusive. */
export type Range = readonly [start: number, end: number];

/**
 * `false` means that the type is known and does not show the fact. `undefined` means that there is nothing to go by,
 * as with `any`, so a rule should report on `=== false` or `=== true`.
 */
export type Answer = boolean | undefined;

/** `"object"` is neither null nor a function. Any other name is that of a class or interface, such as `"Date"`. */
export type Sort =
  | "string"
  | "number"
  | "bigint"
  | "boolean"
  | "symbol"
  | "undefined"
  | "null"
  | "function"
  | "object"
  | "array"
  | "tuple"
  | (string & {});

export type Profile = "default" | "deep";
export type Level = "off" | "warn" | "error";
export type Group = "recommended" | "suspicious";
/**
 * By the name of a rule or a group. A level comes before those of any config, as a flag does. `"on"` only makes a
 * warning of what no config gives a level.
 */
export type Levels = Readonly<Record<string, Level | "on">>;
export type AssignmentState = "unassigned" | "maybe" | "definitely";

export type Change =
  | { kind: "write"; path: PathLike; text: string }
  | { kind: "remove" | "revert" | "changedOnDisk"; path: PathLike }
  | { kind: "rename"; from: PathLike; to: PathLike };

/** Lines and columns start at 1, and columns count UTF-16 units. */
export interface Location {
  path: string;
  range: Range;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export interface Diagnostic {
  location: Location;
  severity: "error" | "warning";
  /** Such as `TS18047`, or a rule's name. */
  code: string;
  message: string;
  /** Other places that explain it, perhaps in other files. */
  notes: Note[];
  /** It changes nothing in a run that did not throw. */
  fix: Fix | undefined;
  /** Other ways to mend it, for a person to choose. */
  suggestions: Fix[];
}

/** A use that goes wrong in some run, although its types allow it. */
export interface Hazard {
  kind: "staleNarrowing" | "unsafeAssertion" | "earlyUse";
  location: Location;
  message: string;
  /** The evidence, in the order in which it runs. */
  notes: Note[];
  suggestion: Fix | undefined;
}

/** Where the value behind a crash may have come from. */
export interface Why {
  /** The expression that had the value. There are several if the place and the message do not tell which. */
  values: Location[];
  /** Likeliest first. */
  origins: Origin[];
  /** What limits the answer, such as a frame that has no source map. */
  notes: string[];
}

/** A place where the value was made, or past which it cannot be followed. */
export interface Origin {
  kind: "absent" | "lookup" | "outside" | "unknown";
  location: Location;
  message: string;
  /** The way from there, in the order in which it runs. */
  steps: Note[];
  /** Which of the `values` it leads to. */
  value: Location;
}

/** Where a program crashed, as a trace gives it: a column marks the `b` of `a.b` for an absent `a`. */
export interface CrashPlace {
  path: PathLike;
  line: number;
  column?: number | undefined;
  /** The error's. */
  message?: string | undefined;
}

export interface Note {
  location: Location;
  message: string;
}

export interface Fix {
  title: string;
  /** They do not overlap, and their ranges are all in the text as it was. */
  edits: { range: Range; text: string }[];
  /** Whether it cannot change what the program does. */
  isSafe: boolean;
}

export interface Rule {
  name: string;
  summary: string;
  details: string;
  advice: string;
  group: Group | undefined;
  defaultLevel: Level;
}

export interface Type {
  /** As TypeScript prints it. */
  text: string;
  /** The flattened union, with `boolean` as `true` and `false`. */
  members: string[] | undefined;
  /** Why strait could not work the type out. */
  unresolved: string | undefined;
}

export interface NarrowedType {
  declared: Type;
  current: Type;
  /** The types that it was narrowed through after `declared`, ending with `current`. */
  promotions: Type[];
  isNarrowed: boolean;
}

/** One thing that happened to a read's type. */
export interface Step {
  kind: "declaration" | "guard" | "write" | "join" | "loop" | "closure" | "call";
  location: Location;
  message: string;
  /** The type afterwards. */
  type: Type;
}

export interface FlowGraph {
  /** The first is the start. */
  nodes: FlowNode[];
  edges: FlowEdge[];
}

export interface FlowNode {
  kind: "start" | "declaration" | "assignment" | "call" | "suspension" | "branch" | "loop" | "exit" | "end";
  label: string;
  location: Location | undefined;
  isDead: boolean;
}

export interface FlowEdge {
  /** An index into `nodes`. */
  from: number;
  to: number;
  /** What must hold for it to be taken. */
  conditions: string[];
  isDead: boolean;
}

/** How many of a file's reads have a type that strait worked out. */
export interface Coverage {
  reads: number;
  resolved: number;
  /** By reason. */
  unresolved: Record<string, number>;
  undecided: number;
}

/** A `// strait-ignore` comment. */
export interface IgnoreComment {
  /** With none, it is meant for every rule. */
  rules: string[];
  /** The line that it applies to. */
  line: Location;
}

/** The `strait` section of a project's config. */
export interface Settings {
  config: string | undefined;
  profile: Profile;
  rules: Readonly<Record<string, Level>>;
}

/** A missing path, a broken config, an unreadable file or the like. */
export interface Problem {
  path: string;
  line: number | undefined;
  column: number | undefined;
  message: string;
  /** With `"partial"` the other files are checked, and with `"fatal"` the project is not. */
  impact: "notice" | "partial" | "fatal";
}

export interface UnresolvedImport {
  path: string;
  specifier: string;
  /** Whether a `package.json` asks for its package, and that is not installed. */
  awaitsInstallation: boolean;
}
