// with unnecessary-condition
import { useSlot } from "./slots";

export function stored() {
  const [total] = useSlot(null);
  if (total !== null) return;
  const [rows] = useSlot([]);
  if (!rows) return;
}

export function defaults({ busy = false, note = null } = {}, options = {}) {
  if (busy || note || !options) return;
}

export function made() {
  const rows = [1];
  if (rows) return; // warn unnecessary-condition
}
