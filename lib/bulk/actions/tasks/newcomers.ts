import { Problem } from "@/lib/platform/problem";
import { type Availability, checkNames } from "@/lib/portfolio/domains/check-names";
import { isHeld } from "@/lib/portfolio/domains/require-domain";
import type { Checking, RowToCheck } from "./task";

interface Newcomer extends Availability {
  customerId: string;
}

/** For names that are to come to us: gives each one's standing at the registry, and whose it is to be. */
export async function checkNewcomers(
  checking: Checking<{ customerId?: string }>,
): Promise<(row: RowToCheck) => Newcomer> {
  const { portal, action, rows } = checking;
  const customerOf = (row: RowToCheck): string | undefined => row.customerId ?? action.customerId;
  const customers = await portal.db.customer.findMany({
    where: { id: { in: [...new Set(rows.flatMap((row) => customerOf(row) ?? []))] } },
    select: { id: true },
  });
  const known = new Set(customers.map(({ id }) => id));
  const asked = rows.filter(({ domain }) => !isHeld(domain)).map(({ name }) => name);
  const answers = new Map((await checkNames(portal, asked)).map((answer) => [answer.name, answer]));

  return (row) => {
    const answer = answers.get(row.name);
    if (!answer || answer.status === "ours") throw new Problem("It is already with us.");
    if (answer.status === "barred") throw new Problem(answer.reason ?? "The registry does not allow this name.");
    const customerId = customerOf(row);
    if (!customerId) throw new Problem("No customer is given for it.");
    if (!known.has(customerId)) throw new Problem("Its customer no longer exists.");
    return { ...answer, customerId };
  };
}
