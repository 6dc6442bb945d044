<!-- The name of a file or folder that is to be written. -->
<script lang="ts">
  interface Props {
    label: string;
    name: string;
    required?: boolean;
  }

  let { label, name = $bindable(), required = false }: Props = $props();
</script>

<label class="row">
  {label} <input class="field" {required} spellcheck="false" bind:value={name} />
</label>

<style>
  label {
    gap: 12px;
  }
</style>
