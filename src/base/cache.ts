/** Remembers the results for the last few keys. */
export function recentCache<T>(size: number): (key: string, make: () => T) => T {
  const kept = new Map<string, T>();
  return (key, make) => {
    const found = kept.get(key);
    kept.delete(key);
    // The oldest goes before the new one is made, so that both are never in memory at once.
    if (kept.size >= size) kept.delete([...kept.keys()][0]);
    const value = found ?? make();
    kept.set(key, value);
    return value;
  };
}
