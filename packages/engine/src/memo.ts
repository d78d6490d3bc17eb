/** The map's value for the key, computed on first use. */
export function remember<Key, Value>(map: Store<Key, Value>, key: Key, compute: () => Value): Value {
  if (!map.has(key)) map.set(key, compute());
  return map.get(key) as Value;
}

/** Caches a function of one object for as long as the object lives. */
export function memoize<Key extends object, Value>(compute: (key: Key) => Value): (key: Key) => Value {
  const cache = new WeakMap<Key, Value>();
  return (key) => remember(cache, key, () => compute(key));
}

export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  remember(map, key, (): Value[] => []).push(value);
}

/** The first element for each key. */
export function distinctBy<Element>(elements: Element[], keyOf: (element: Element) => unknown): Element[] {
  const first = new Map<unknown, Element>();
  for (const element of elements) remember(first, keyOf(element), () => element);
  return [...first.values()];
}

interface Store<Key, Value> {
  has(key: Key): boolean;
  get(key: Key): Value | undefined;
  set(key: Key, value: Value): unknown;
}
