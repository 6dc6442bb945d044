<!-- A slider with its name and its value. -->
<script lang="ts">
  interface Props {
    label: string;
    min: number;
    max: number;
    step?: number;
    value: number;
    text: string;
    change: (value: number) => void;
  }

  const { label, min, max, step = 1, value, text, change }: Props = $props();
</script>

<label class="row">
  {label}
  <input
    type="range"
    {min}
    {max}
    {step}
    {value}
    aria-label={label}
    aria-valuetext={text}
    oninput={({ currentTarget }) => change(currentTarget.valueAsNumber)}
  />
  <span class="number" aria-hidden="true">{text}</span>
</label>

<style>
  label {
    flex: 1;
    gap: 0.6em;
    white-space: nowrap;
  }

  input {
    flex: 1;
    width: 4em;
  }

  span {
    min-width: 3.4em;
    font-weight: 600;
  }
</style>
