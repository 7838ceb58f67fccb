import type { Permission } from "@/lib/office/access/permissions";
import { spellCount } from "@/lib/platform/spell-count";

export interface AttentionItem {
  id: string;
  /** "info" is worth knowing, and needs nobody to act. */
  tone: "danger" | "warning" | "info";
  title: string;
  detail: string;
  /** The list or page that deals with it, if any does. */
  path?: string;
  /** Needed to open that page, beyond reading. */
  permission?: Permission;
}

/** `title` has the words for one, and for several. */
export type Counted = Omit<AttentionItem, "title"> & { title: [one: string, several: string] };

export function counted(count: number, { title: [one, several], ...item }: Counted): AttentionItem[] {
  return count === 0 ? [] : [{ ...item, title: spellCount(count, one, several) }];
}
