/** A map that keeps only what was used last, up to a total weight. The newest entry always stays. */
export class RecentlyUsed<Value> {
  private readonly entries = new Map<string, Value>();

  constructor(
    private readonly capacity: number,
    private readonly weightOf: (value: Value) => number = () => 1,
  ) {}

  get(key: string): Value | undefined {
    const value = this.entries.get(key);
    if (value !== undefined && this.entries.delete(key)) this.entries.set(key, value);
    return value;
  }

  set(key: string, value: Value): void {
    this.entries.delete(key);
    this.entries.set(key, value);
    let weight = [...this.entries.values()].reduce((sum, one) => sum + this.weightOf(one), 0);
    for (const [oldKey, oldValue] of this.entries) {
      if (weight <= this.capacity || oldKey === key) return;
      this.entries.delete(oldKey);
      weight -= this.weightOf(oldValue);
    }
  }
}
