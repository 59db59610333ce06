// A component's methods are bound to it, and a computed value is tested by its template.
import { computed } from "vue";
export const options = {
  methods: {
    label(row) { return this.prefix + row; },
    labels(rows) { return rows.map(this.label); },
  },
};
export function setup(store) {
  const project = computed(() => (store.count() === 0 ? null : store.first()));
  return () => project.value.title;
}
