/** Keeps a value for as long as all that it was made from is the very same. */
export class Memo<Key extends object, Value> {
  readonly #kept = new WeakMap<Key, { inputs: readonly unknown[]; value: Promise<Value> }>();

  get(key: Key, inputs: readonly unknown[], make: () => Promise<Value>): Promise<Value> {
    const kept = this.#kept.get(key);
    const isSame = (one: unknown, at: number) => one === inputs[at];
    if (kept?.inputs.length === inputs.length && kept.inputs.every(isSame)) return kept.value;
    const value = make();
    this.#kept.set(key, { inputs, value });
    value.catch(() => this.#kept.get(key)?.value === value && this.#kept.delete(key));
    return value;
  }
}
