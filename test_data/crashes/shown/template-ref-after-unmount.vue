<template><div ref="box"><p ref="hint" /></div></template>
<script setup>
import { nextTick, onBeforeUnmount, onMounted, onUnmounted, ref } from "vue";
const box = ref(null);
const hint = ref(null);
onMounted(() => nextTick(() => box.value.focus()));
onBeforeUnmount(() => {
  hint.value.remove();
  nextTick(() => box.value.scrollTo(0, 0)); // crashes
});
onUnmounted(() => box.value?.blur());
onUnmounted(() => {
  hint.value.removeEventListener("click", console.log); // crashes
});
</script>
