<!-- One of a few choices, side by side. -->
<script lang="ts" generics="Value">
  interface Props {
    label: string;
    choices: readonly (readonly [value: Value, title: string])[];
    value: Value;
    choose: (value: Value) => void;
  }

  const { label, choices, value, choose }: Props = $props();

  const name = $props.id();
</script>

<div role="radiogroup" aria-label={label}>
  {#each choices as [choice, title] (title)}
    <label>
      <input type="radio" {name} checked={choice === value} onchange={() => choose(choice)} />
      {title}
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
    padding: 0 8px;
    border-radius: 6px;
    color: var(--muted);
    font-weight: 500;
    line-height: 26px;
    text-align: center;
    white-space: nowrap;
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
