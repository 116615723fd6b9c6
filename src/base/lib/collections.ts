/** Code-unit order: the same in every locale. */
export function compareText(a: string, b: string): number {
  if (a < b) return -1;
  return a === b ? 0 : 1;
}

export const unique = <T>(items: Iterable<T>): T[] => [...new Set(items)];

/** The whole numbers from `start` up to, not including, `end`. */
export function range(start: number, end: number): number[] {
  const numbers: number[] = [];
  for (let number = start; number < end; number++) numbers.push(number);
  return numbers;
}

export function groupBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, T[]> {
  const groups = new Map<K, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}

/** A binary search of items that are sorted by name. */
export function findByName<T extends { name: string }>(sorted: readonly T[], name: string): T | undefined {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = sorted[middle] as T;
    if (item.name === name) return item;
    if (item.name < name) low = middle + 1;
    else high = middle;
  }
  return undefined;
}

/** How many calls run at once. More would keep too much in memory. */
const AT_ONCE = 200;

/** Maps concurrently, so that reads from git travel in batches, and drops the results that are undefined. */
export async function collect<T, R>(items: Iterable<T>, map: (item: T) => Promise<R | undefined>): Promise<R[]> {
  const all = [...items];
  const results: R[] = [];
  for (let at = 0; at < all.length; at += AT_ONCE) {
    const batch = await Promise.all(all.slice(at, at + AT_ONCE).map((item) => map(item)));
    for (const result of batch) if (result !== undefined) results.push(result);
  }
  return results;
}

/** A map, or a weak one. */
interface Table<K, V> {
  has(key: K): boolean;
  get(key: K): V | undefined;
  set(key: K, value: V): unknown;
}

/** The value under `key`, made on first use. */
export function cached<K, V>(cache: Table<K, V>, key: K, make: () => V): V {
  const known = cache.get(key);
  if (known !== undefined || cache.has(key)) return known as V;
  const value = make();
  cache.set(key, value);
  return value;
}

/** A slow function of a text that remembers its answers. It forgets them all at `most`, so that memory stays flat. */
export function remembering<T>(compute: (text: string) => T, most: number): (text: string) => T {
  const answers = new Map<string, T>();
  return (text) => {
    if (answers.size >= most) answers.clear();
    return cached(answers, text, () => compute(text));
  };
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === "object" && value !== null && !Array.isArray(value);

/** Makes a value on first use. */
export function lazy<T>(make: () => T): () => T {
  const cache = new Map<undefined, T>();
  return () => cached(cache, undefined, make);
}
