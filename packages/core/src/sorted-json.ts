/**
 * JSON that does not depend on the order of keys, with the properties that `keeps` accepts. Plan files and checkpoints
 * hold digests of it, so it must never change.
 */
export function sortedJson(value: unknown, keeps: (key: string, value: unknown) => boolean = () => true): string {
  return JSON.stringify(value, (_, part) => {
    if (typeof part !== 'object' || part === null || Array.isArray(part)) return part;
    const entries = Object.entries(part).filter(([key, each]) => keeps(key, each));
    return Object.fromEntries(entries.sort(([a], [b]) => (a < b ? -1 : 1)));
  });
}
