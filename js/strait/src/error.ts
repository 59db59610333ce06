export type ErrorCode =
  | "invalid-argument"
  /** No loaded project has the file. */
  | "unknown-file"
  /** The handle is from before a change to its host. */
  | "stale-handle"
  /** `why` cannot read the trace, or it does not fit the files. */
  | "unusable-trace"
  | "disposed"
  /** The native part for this platform is not installed, or does not load. */
  | "missing-platform"
  /** A bug in strait. The host remains usable. */
  | "internal";

/** All that strait throws. */
export class StraitError extends Error {
  override readonly name = "StraitError";
  readonly code: ErrorCode;

  constructor(code: ErrorCode, message: string, options?: { cause?: unknown }) {
    super(message, options);
    this.code = code;
  }
}
