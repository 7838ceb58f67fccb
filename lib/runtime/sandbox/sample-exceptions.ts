import { withGst } from "@/lib/accounts/billing/prices";
import { addDays, NZ_TIME_ZONE } from "@/lib/platform/calendar";
import { endOfMonth, monthOf } from "@/lib/platform/months";
import type { planRegistration } from "@/lib/portfolio/domains/register-domain";
import { requireDomain } from "@/lib/portfolio/domains/require-domain";
import type { Portal } from "@/lib/registry/operations/portal";
import { control } from "./control";
import { sampleCustomers, sampleRivalDomains } from "./sample-portfolio";

const EACH = 3;
const PROMOTION_CENTS = 995;

const recent = sampleCustomers
  .flatMap(({ domains }) => domains)
  .filter(
    ({ name, day, renewedOn, details }) =>
      name.endsWith(".nz") && day <= -30 && !renewedOn && details.termMonths === 12,
  )
  .sort((a, b) => b.day - a.day)
  .map(({ name }) => name);

/** Registrations of a month or so ago, dealt out in turn so that each kind has some in the latest weeks. */
const dealt = (turn: number): string[] => recent.filter((_, index) => index % 6 === turn).slice(0, EACH);

const plants = {
  notCharged: dealt(0),
  absent: dealt(1),
  different: dealt(2),
  duplicate: dealt(3),
  refundNotPassedOn: dealt(4),
  belowCost: dealt(5),
  timing: recent.slice(6 * EACH, 7 * EACH),
};

type Registration = Awaited<ReturnType<typeof planRegistration>>;

/** A few names are sold at a promotional price that is less than they cost. */
export function withPromotion(name: string, step: Registration): Registration {
  if (!plants.belowCost.includes(name)) return step;
  return { ...step, input: { ...step.input, price: withGst(PROMOTION_CENTS, step.input.price.gstBasisPoints) } };
}

/** Spoils a few lines of the registry's account, and nothing else, so no domain differs. It is safe to do again. */
export async function plantExceptions(portal: Portal): Promise<void> {
  let serial = 0;
  const adjust = (body: object): Promise<unknown> =>
    control(portal, "POST", "/registry/adjust", {
      id: `00000000-0000-4000-8000-${String(++serial).padStart(12, "0")}`,
      ...body,
    });
  const misbill = (body: object): Promise<unknown> => control(portal, "POST", "/registry/misbill", body);
  async function registrations(names: string[]): Promise<{ name: string; periodStart: Date }[]> {
    const found = await Promise.all(names.map((name) => requireDomain(portal.db, name)));
    return found.map(({ domain }) => ({ name: domain.name, periodStart: domain.registeredAt }));
  }

  for (const [index, { name, periodStart }] of (await registrations(plants.notCharged)).entries()) {
    const at = addDays(periodStart, 1);
    await adjust({ name, type: "debit", months: index + 1, at });
    await adjust({ name: sampleRivalDomains[index]?.name, type: "debit", months: 12, at });
  }
  for (const line of await registrations(plants.absent)) await misbill({ ...line, remove: true });
  for (const [index, line] of (await registrations(plants.different)).entries()) {
    await misbill({ ...line, ...(index === 1 ? { cents: 2_200 } : { months: 24 }) });
  }
  for (const line of await registrations(plants.duplicate)) {
    await adjust({ ...line, type: "debit", months: 12, at: line.periodStart });
  }
  for (const [index, line] of (await registrations(plants.refundNotPassedOn)).entries()) {
    await adjust({ ...line, type: "credit", months: index === 1 ? 6 : 12, at: addDays(line.periodStart, 2) });
  }
  for (const line of await registrations(plants.timing)) {
    await misbill({ ...line, at: endOfMonth(monthOf(line.periodStart, NZ_TIME_ZONE), NZ_TIME_ZONE) });
  }
}
