import type { Permission } from "@/lib/office/access/permissions";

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
