export type SearchParams = Promise<Record<string, string | string[] | undefined>>;
export type Query = Record<string, string | number | null | undefined>;

/** A path with its query. Empty values are left out. */
export function href(path: string, query: Query): string {
  const params = new URLSearchParams();
  for (const [name, value] of Object.entries(query)) {
    if (value !== undefined && value !== null && value !== "") params.set(name, String(value));
  }
  const search = params.toString();
  return search ? `${path}?${search}` : path;
}

/** A page's query, with the first value of any name that is repeated. */
export async function readQuery(searchParams: SearchParams): Promise<Record<string, string | undefined>> {
  const entries = Object.entries(await searchParams);
  return Object.fromEntries(entries.map(([name, value]) => [name, [value].flat()[0]?.replaceAll("\0", "")]));
}
