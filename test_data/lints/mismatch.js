// with type-mismatch-operation
import { unresolved } from "absent";

/**
 * @param {string | number} mixed
 * @param {number | undefined} optional
 * @param {string | string[]} names
 * @param {Date} date
 */
export function arithmetic(mixed, optional, names, date, untyped) {
  mixed * 2; // warn type-mismatch-operation
  1 - optional; // warn type-mismatch-operation
  -names; // warn type-mismatch-operation
  mixed + 1;
  +mixed;
  date - new Date();
  untyped * unresolved;
  (optional ?? 0) / 2;
  if (typeof mixed === "number") mixed ** 2;
  if (optional === undefined) return;
  optional++;
  mixed %= 2; // warn type-mismatch-operation
}

/**
 * @param {string | number} mixed
 * @param {string | string[]} names
 * @param {{ forEach(f: unknown): void } | string[]} group
 * @param {{ map(): void }} custom
 */
export function methods(mixed, names, group, custom) {
  mixed.toUpperCase(); // warn type-mismatch-operation
  mixed.toUpperCase?.();
  mixed.toString();
  names.join(); // warn type-mismatch-operation
  names.split(","); // warn type-mismatch-operation
  names.includes("a");
  group.filter(Boolean); // warn type-mismatch-operation
  group.forEach(String);
  custom.map();
  return Array.isArray(names) ? names.join() : names.split(",");
}
