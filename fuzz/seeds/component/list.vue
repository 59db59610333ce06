<template>
  <ul ref="list" v-if="rows" :class="{ empty: !rows.length }" @click="picked = null">
    <li v-for="(row, at) in rows" #item="{ id }">{{ row.name }}<input v-model.trim="row.name" /></li>
  </ul><!-- <script> -->
</template>
<script setup lang="ts" generic="T extends { name: string }">
import { ref, onMounted } from "vue";
const { rows } = defineProps<{ rows?: T[] }>();
const list = ref(null), picked = ref<T | null>(null);
onMounted(() => list.value.focus(picked.value.name));
</script>
<style scoped>ul { color: v-bind(picked) }</style>
