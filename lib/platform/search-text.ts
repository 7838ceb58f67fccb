/** Lower case and without macrons or other accents, so that "kowhai" finds "Kōwhai". */
export function searchText(...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(" ").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

/** What someone typed, ready for Prisma's `contains`, which passes LIKE's wildcards through. */
export function searchTerm(typed: string): string {
  return searchText(typed.replaceAll("\0", "")).replace(/[\\%_]/g, "\\$&");
}
