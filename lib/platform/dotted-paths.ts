/** Reads a dotted path, such as `nameServers.0.host`. */
export function valueAt(values: unknown, path: string): unknown {
  return path.split(".").reduce((value, step) => (value as Record<string, unknown> | null | undefined)?.[step], values);
}

/** A copy of `values` with one path changed. */
export function withValueAt<T>(values: T, path: string, value: unknown): T {
  const [step = "", ...rest] = path.split(".");
  const next = rest.length > 0 ? withValueAt(valueAt(values, step), rest.join("."), value) : value;
  return (
    Array.isArray(values)
      ? values.with(Number(step), next)
      : { ...(typeof values === "object" && values), [step]: next }
  ) as T;
}

/** Whether `path` is `parent` or lies inside it. */
export function isWithin(path: string, parent: string): boolean {
  return path === parent || path.startsWith(`${parent}.`);
}

/** Moves each error to the nearest field that is on screen, or to the form (""), so that none goes unseen. */
export function placeErrors(errors: Record<string, string>, shown: string[]): Record<string, string> {
  const placed: Record<string, string> = {};
  for (const [path, message] of Object.entries(errors)) {
    const nearest = shown.filter((field) => isWithin(path, field)).sort((a, b) => b.length - a.length)[0] ?? "";
    placed[nearest] ??= message;
  }
  return placed;
}
