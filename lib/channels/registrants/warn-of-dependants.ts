import type { Transaction } from "@/lib/platform/database";
import { spellList } from "@/lib/platform/spell-count";
import { findHostUsers } from "@/lib/portfolio/hosts/find-host-users";
import type { Registrant } from "./sessions";

/** Says which domains would stop with this one, or nothing. Only the registrant's own are named. */
export async function warnOfDependants(db: Transaction, { customerIds }: Registrant, name: string): Promise<string> {
  const users = await findHostUsers(db, [name]);
  if (users.length === 0) return "";
  const own = await db.domain.findMany({
    where: {
      name: { in: users.flatMap(({ domains }) => domains.map((each) => each.name)) },
      customerId: { in: customerIds },
    },
    select: { name: true, unicodeName: true },
    orderBy: { name: "asc" },
  });
  const areAllNamed = users.every(
    ({ count, domains }) => count === domains.filter((each) => own.some((one) => one.name === each.name)).length,
  );
  const names = [...own.map(({ unicodeName }) => unicodeName), ...(areAllNamed ? [] : ["other domains"])];
  return `Its name servers also serve ${spellList(names)}, which may stop working too.`;
}
