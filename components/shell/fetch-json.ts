/** Reads a `staffRoute`, for React Query. The error that it throws has a message fit to show. */
export async function fetchJson<T>(url: string, signal?: AbortSignal): Promise<T> {
  const response = await fetch(url, { signal }).catch((cause: unknown) => {
    throw new Error("The portal could not be reached. Check your connection.", { cause });
  });
  if (response.ok) return (await response.json()) as T;
  const problem = (await response.json().catch(() => ({}))) as { detail?: string };
  throw new Error(problem.detail ?? `The portal answered with an error (${response.status}).`);
}
