/** A value after a trip through JSON, on which dates become ISO text. */
export type Json<T> = T extends Date ? string : T extends object ? { [Key in keyof T]: Json<T[Key]> } : T;

/** Reads a `staffRoute`, for React Query. The error that it throws has a message fit to show. */
export async function fetchJson<T>(url: string, signal?: AbortSignal): Promise<Json<T>> {
  const response = await fetch(url, { signal }).catch((cause: unknown) => {
    throw new Error("The portal could not be reached. Check your connection.", { cause });
  });
  if (response.ok) return (await response.json()) as Json<T>;
  const problem = (await response.json().catch(() => ({}))) as { detail?: string };
  throw new Error(problem.detail ?? `The portal answered with an error (${response.status}).`);
}
