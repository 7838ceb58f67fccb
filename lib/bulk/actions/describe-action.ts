import { spellCount } from "@/lib/platform/spell-count";
import { describeTerm } from "@/lib/registry/names/terms";
import type { BulkAction } from "./bulk-action";

/** Such as "Renew 40 domains for 1 year". */
export function describeAction(action: BulkAction, count: number): string {
  const domains = spellCount(count, "domain");
  switch (action.type) {
    case "register":
      return `Register ${domains} for ${describeTerm(action.termMonths)}`;
    case "renew":
      return `Renew ${domains} for ${describeTerm(action.termMonths)}`;
    case "transfer":
      return `Transfer ${domains} in`;
    case "cancel":
      return `Cancel ${domains}`;
    case "nameServers":
      return `Change the name servers of ${domains}`;
    case "privacy":
      return `Turn privacy ${action.turn} for ${domains}`;
    case "contacts":
      return `Change the contacts of ${domains}`;
  }
}
