/** Lower case and without macrons or other accents, so that "kowhai" finds "Kōwhai". */
export function searchText(...parts: (string | null | undefined)[]): string {
  return parts.filter(Boolean).join(" ").normalize("NFD").replace(/\p{M}/gu, "").toLowerCase().trim();
}

/** What someone typed, ready for Prisma's `contains`, which passes LIKE's wildcards through. */
export function searchTerm(typed: string): string {
  return searchText(typed.replaceAll("\0", "")).replace(/[\\%_]/g, "\\$&");
}

/** For Prisma's AND: each word that was typed is somewhere in a row's search text. */
export function everyWordOf(typed: string): { searchText: { contains: string } }[] {
  const words = searchTerm(typed).split(/\s+/).filter(Boolean);
  return words.map((word) => ({ searchText: { contains: word } }));
}
