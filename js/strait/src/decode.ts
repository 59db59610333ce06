// Reads the addon's answers. See `encode.rs` in `crates/strait-node`.

export type HandleTag = "expression" | "statement" | "function" | "type" | "signature" | "declaration";
type HandleMaker = (tag: HandleTag, id: number) => unknown;
type Tagged = { $: HandleTag; id: number } | { $: "number" | "bigint"; text: string } | { $: "null" };

export function decode<T>(json: string, handle?: HandleMaker): T {
  return revive(JSON.parse(json), handle) as T;
}

/** A reviver that is given to `JSON.parse` is several times as slow. */
function revive(value: unknown, handle: HandleMaker | undefined): unknown {
  if (value === null) return undefined;
  if (typeof value !== "object") return value;
  if (Array.isArray(value)) return value.map((item) => revive(item, handle));
  const fields = value as Record<string, unknown>;
  if (handle && isTagged(fields)) {
    if (fields.$ === "null") return null;
    if ("id" in fields) return handle(fields.$, fields.id);
    return fields.$ === "number" ? Number(fields.text) : BigInt(fields.text);
  }
  for (const name of Object.keys(fields)) fields[name] = revive(fields[name], handle);
  return fields;
}

/** A config may name a rule `$`, whose value is then a level. */
function isTagged(fields: Record<string, unknown>): fields is Tagged {
  return (
    "$" in fields &&
    (fields.$ === "null" || typeof fields.id === "number" || /^(number|bigint)$/.test(String(fields.$)))
  );
}
