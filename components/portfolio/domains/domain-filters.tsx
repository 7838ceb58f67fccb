import type { ReactNode } from "react";
import { Filters } from "@/components/ui/filters";
import { banWords } from "@/lib/portfolio/domains/registry-bans";
import { registryBans } from "@/lib/registry/model";
import type { ZonePolicy } from "@/lib/registry/zone-policy";

const statuses = [
  { value: "", label: "With us" },
  { value: "active", label: "Active" },
  { value: "cancelled", label: "Cancelled" },
  { value: "locked", label: "Locked" },
  { value: "gone", label: "No longer with us" },
  { value: "all", label: "Past and present" },
];
const bans = [
  { value: "", label: "Restricted or not" },
  { value: "any", label: "Restricted" },
  ...registryBans.map((value) => ({ value, label: banWords[value].name })),
];
const expiries = [
  { value: "", label: "Any expiry" },
  ...[7, 30, 90].map((days) => ({ value: String(days), label: `Within ${days} days` })),
];
const choices = [
  { value: "", label: "Any renewal" },
  { value: "renew", label: "Will renew" },
  { value: "cancel", label: "Will cancel" },
];

export function DomainFilters({ policies }: { policies: ZonePolicy[] }): ReactNode {
  const endings = policies.flatMap(({ names }) => [...names.openEndings, ...names.moderatedEndings]);
  return (
    <Filters
      searchLabel="Search domains"
      selects={[
        { name: "status", label: "Status", options: statuses },
        {
          name: "ending",
          label: "Ending",
          options: [{ value: "", label: "Any ending" }, ...endings.map((value) => ({ value, label: `.${value}` }))],
        },
        { name: "expiresWithin", label: "Expires", options: expiries },
        { name: "atExpiry", label: "At expiry", options: choices },
        { name: "ban", label: "Restricted by the registry", options: bans },
      ]}
    />
  );
}
