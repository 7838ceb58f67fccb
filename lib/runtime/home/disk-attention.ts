import { describeDisk } from "@/lib/platform/disk";
import type { Platform } from "@/lib/platform/platform";
import type { AttentionItem } from "./attention";

export function diskAttention({ disk }: Platform): AttentionItem[] {
  const trouble = describeDisk(disk);
  if (!trouble) return [];
  const { state, headline: title, detail } = trouble;
  return [{ id: "disk", tone: state === "full" ? "danger" : "warning", title, detail }];
}
