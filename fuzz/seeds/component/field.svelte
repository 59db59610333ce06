<script context="module">export const shared = [];</script>
<script lang="ts">
  export let user = null;
  let field, { size = $bindable(1) } = $props(), rows = $state(null);
  $: name = user.name + $store;
  $effect(() => field.focus(rows.length));
</script>
<input bind:this={field} bind:value={name} on:click={() => (user = null)} />
{#each rows as { id }, at (id)}{@const next = at + 1}{`${next}}`}{:else}{#await user then it}{it}{/await}{/each}
