import {
  ArrowDownToLine,
  ArrowLeftRight,
  Contact,
  FileUp,
  FlaskConical,
  Globe,
  House,
  Inbox,
  Layers,
  ListChecks,
  type LucideIcon,
  Receipt,
  RefreshCw,
  Scale,
  ScrollText,
  Search,
  Settings,
  Users,
} from "lucide-react";
import type { ComponentType } from "react";
import { UnreadCount } from "@/components/portfolio/inbox/live-inbox";
import type { Permission } from "@/lib/office/access/permissions";

interface NavItem {
  href: string;
  label: string;
  icon: LucideIcon;
  /** Roles without it do not see the item. The page still checks for itself. */
  permission: Permission;
  /** Other paths on which it shows as the current item. */
  alsoAt?: string[];
  sandboxOnly?: boolean;
  /** A live count, after the label. */
  badge?: ComponentType;
}

interface NavGroup {
  label: string;
  /** Its heading is left to screen readers, or folds it away until one of its pages is open. */
  look?: "bare" | "folded";
  items: NavItem[];
}

/** The sidebar, by the day's work. */
export const navGroups: NavGroup[] = [
  {
    label: "Today",
    look: "bare",
    items: [
      { href: "/", label: "Home", icon: House, permission: "portal:read" },
      { href: "/inbox", label: "Inbox", icon: Inbox, permission: "portal:read", badge: UnreadCount },
    ],
  },
  {
    label: "Portfolio",
    items: [
      { href: "/domains", label: "Domains", icon: Globe, permission: "portal:read" },
      { href: "/customers", label: "Customers", icon: Users, permission: "portal:read" },
      { href: "/handles", label: "Handles", icon: Contact, permission: "portal:read" },
      { href: "/bulk", label: "Bulk jobs", icon: Layers, permission: "portal:read" },
    ],
  },
  {
    label: "New business",
    items: [
      { href: "/find", label: "Find a name", icon: Search, permission: "portal:read", alsoAt: ["/register"] },
      { href: "/transfer-in", label: "Transfer in", icon: ArrowDownToLine, permission: "domains:write" },
      { href: "/transfers", label: "Transfers", icon: ArrowLeftRight, permission: "portal:read" },
    ],
  },
  {
    label: "Money",
    items: [{ href: "/billing", label: "Billing", icon: Receipt, permission: "billing:read" }],
  },
  {
    label: "More",
    look: "folded",
    items: [
      { href: "/operations", label: "Operations", icon: ListChecks, permission: "portal:read" },
      { href: "/sync", label: "Sync", icon: RefreshCw, permission: "portal:read" },
      { href: "/zones", label: "Zones", icon: Scale, permission: "portal:read" },
      { href: "/import", label: "Import", icon: FileUp, permission: "customers:write" },
      { href: "/audit", label: "Audit log", icon: ScrollText, permission: "portal:read" },
    ],
  },
  {
    label: "Set-up",
    look: "bare",
    items: [
      { href: "/settings", label: "Settings", icon: Settings, permission: "portal:read" },
      { href: "/sandbox", label: "Sandbox", icon: FlaskConical, permission: "portal:read", sandboxOnly: true },
    ],
  },
];
