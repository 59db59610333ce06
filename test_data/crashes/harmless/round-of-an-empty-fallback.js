// Where the value is absent the loop has nothing to go over.
export function names(options) {
  const given = options ? options.names : null;
  for (const key of Object.keys(given || {})) given[key] = key;
}
export function ids(registry) {
  const rules = registry?.rules;
  const all = rules ? rules.list() : [];
  all.forEach((rule) => rules.add(rule));
}
export function parents(set) {
  const found = set ? [] : undefined;
  set?.forEach((id) => found.push(id));
}
