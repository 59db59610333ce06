<script>
export default {
  props: { size: { type: Number, default: null } },
  data: () => ({ user: null }),
  computed: { name() { return this.user.name; } },
  methods: { async load() { if (this.user) { await 0; this.user.id; } }, clear() { this.user = null; } },
};
</script>
<template lang="pug">p(@click="clear") {{ name }}</template>
