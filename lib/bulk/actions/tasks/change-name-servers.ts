import { z } from "zod";
import type { ActionOf } from "@/lib/bulk/actions/bulk-action";
import { Problem } from "@/lib/platform/problem";
import { describeNameServers } from "@/lib/portfolio/domains/describe-domain";
import { typedDomain } from "@/lib/portfolio/domains/get-domain";
import { planUpdate } from "@/lib/portfolio/domains/update-domain";
import { nameServerWarnings } from "@/lib/registry/names/inferred-rules";
import { storedNameServers } from "@/lib/registry/stored";
import { nameServersFor } from "./fit-name-servers";
import { changeableDomain, type Task } from "./task";

const storedFound = z.object({
  nameServers: storedNameServers,
  /** What it had. If someone changes that meanwhile, theirs is not overwritten. */
  seen: z.object({ nameServers: z.string() }),
});
type Found = z.output<typeof storedFound>;

export const changingNameServers: Task<ActionOf<"nameServers">> = {
  async check({ action }) {
    return (row) => {
      const { nameServers: present, hosts, dsRecords, customerId } = typedDomain(changeableDomain(row));
      const nameServers = nameServersFor(action.nameServers, row, hosts ?? present);
      const found: Found = { nameServers, seen: { nameServers: describeNameServers(present) } };
      if (describeNameServers(nameServers) === found.seen.nameServers) {
        throw new Problem("It has these name servers already.");
      }
      const caution = "It has DS records, and will stop resolving unless the new servers sign with the same keys.";
      const cautions = [dsRecords.length > 0 && caution, ...nameServerWarnings(nameServers, row.policy)];
      return { customerId, found, cautions };
    };
  },

  plan(draft, { row, note }) {
    return planUpdate(draft, { name: row.name, ...storedFound.parse(row.found) }, note);
  },
};
