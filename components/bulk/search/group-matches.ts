import { Contact, Globe, type LucideIcon, Search, User } from "lucide-react";
import { navGroups } from "@/components/runtime/shell/nav-items";
import { closeness, EXACT } from "@/lib/bulk/search/closeness";
import type { Match, Matches } from "@/lib/bulk/search/search-portfolio";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import { href } from "@/lib/platform/href";

export interface Viewer {
  role: Role;
  sandbox: boolean;
}

interface Group {
  heading: string;
  items: (Match & { icon: LucideIcon })[];
}

function pagesMatching(typed: string, { role, sandbox }: Viewer): Group["items"] {
  return navGroups
    .flatMap(({ items }) => items)
    .filter((item) => can(role, item.permission) && (sandbox || !item.sandboxOnly))
    .map(({ href, label, icon }) => ({ label, icon, detail: "", path: href, closeness: closeness(typed, label) * 1.2 }))
    .filter((page) => typed === "" || page.closeness > 0)
    .sort((a, b) => b.closeness - a.closeness);
}

/** What to show for a search, with the best match first. */
export function groupMatches(typed: string, viewer: Viewer, matches: Matches | undefined): Group[] {
  const { domains = [], customers = [], handles = [], notHeld } = matches ?? {};
  const group = (heading: string, icon: LucideIcon, items: Match[]): Group => ({
    heading,
    items: items.map((item) => ({ ...item, icon })),
  });
  const offer = (name: string): Match => ({
    label: `Look for ${name} at the registry`,
    detail: name.includes(".") ? "Not with us" : "",
    path: href("/find", { q: name }),
    // A whole name that we do not hold outranks one that merely contains it.
    closeness: name.includes(".") ? EXACT / 4 : -1,
  });
  const best = ({ items }: Group): number => items[0]?.closeness ?? 0;
  return [
    group("Domains", Globe, domains),
    group("Customers", User, customers),
    group("Handles", Contact, handles),
    { heading: "Go to", items: pagesMatching(typed, viewer) },
    group("Registry", Search, notHeld ? [offer(notHeld)] : []),
  ]
    .filter(({ items }) => items.length > 0)
    .sort((a, b) => best(b) - best(a));
}
