import { searchText } from "@/lib/platform/search-text";

export const EXACT = 4;

/** How well a text answers what was typed: all of it, its first word, its start, a word's start, or not (0). */
export function closeness(typed: string, text: string): number {
  const [wanted, plain] = [searchText(typed), searchText(text)];
  if (wanted === "") return 0;
  if (plain === wanted) return EXACT;
  if (plain.startsWith(wanted)) return /[ .@]/.test(plain.charAt(wanted.length)) ? 3 : 2;
  const words = plain.split(/[\s.@-]+/);
  return wanted.split(/\s+/).every((part) => words.some((word) => word.startsWith(part))) ? 1 : 0;
}
