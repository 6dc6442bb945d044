<!-- One of a few choices, side by side. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    choices: readonly (readonly [value: Value, title: string, subtitle?: string])[];
    value: Value;
    choose: (value: Value) => void;
  }

  const { label, choices, value, choose }: Props = $props();

  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each choices as [choice, title, subtitle] (title)}
    <label>
      <input type="radio" {name} checked={choice === value} onchange={() => choose(choice)} />
      {title}
      {#if subtitle}<small>{subtitle}</small>{/if}
    </label>
  {/each}
</div>

<style>
  div {
    display: flex;
    padding: 2px;
    border-radius: 8px;
    background: var(--sunken);
  }

  label {
    position: relative;
    flex: auto;
    align-content: center;
    padding: 0 8px;
    border-radius: 6px;
    color: var(--muted);
    font-weight: 500;
    line-height: 26px;
    text-align: center;
    white-space: nowrap;
  }

  label:has(small) {
    padding-block: 3px;
    line-height: 16px;
  }

  small {
    display: block;
    color: var(--muted);
    font-size: 10px;
    font-weight: 400;
    line-height: 13px;
  }

  label:hover,
  label:has(:checked) {
    color: var(--text);
  }

  label:has(:checked) {
    background: var(--raised);
    box-shadow: 0 0 0 1px var(--line);
  }

  label:has(:focus-visible) {
    outline: 2px solid var(--accent);
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    opacity: 0;
  }
</style>
