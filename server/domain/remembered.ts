interface Memory<Key, Value> {
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}

/** The value of `key` in a Map or a WeakMap, which is made and kept if there is none. */
export function remembered<Key, Value>(
  map: Memory<Key, Value>,
  key: Key,
  make: () => Value,
): Value {
  let value = map.get(key);
  if (value === undefined || value === null) map.set(key, (value = make()));
  return value;
}
