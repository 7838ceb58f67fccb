import { createCustomer, customerInput } from "@/lib/accounts/customers/create-customer";
import type { Actor } from "@/lib/platform/audit";
import { planRegistration, registrationInput } from "@/lib/portfolio/domains/register-domain";
import { planRenewal } from "@/lib/portfolio/domains/renew-domain";
import { requireDomain } from "@/lib/portfolio/domains/require-domain";
import { openSync } from "@/lib/portfolio/sync/start-sync";
import { LEASE_MS } from "@/lib/registry/operations/claim";
import type { Portal } from "@/lib/registry/operations/portal";
import { queue } from "@/lib/registry/operations/queue";
import { type ServedZone, servedZones, usualPace, zoneOfName } from "@/lib/registry/zones/served-zones";
import { setCalendar, workTheDay } from "./calendar";
import { control } from "./control";
import { listRivalDomains } from "./rival";
import { plantExceptions, withPromotion } from "./sample-exceptions";
import {
  type SampleCustomer,
  sampleCustomers,
  sampleDays,
  sampleEarlyDay,
  sampleRivalDomains,
  sampleSurprises,
} from "./sample-portfolio";

const actor: Actor = { id: null, name: "Sample data" };

/** Lifts the limit on both sides, or puts it back. */
export async function setRateLimit(portal: Portal, enabled: boolean): Promise<void> {
  await control(portal, "PUT", "/rate-limit", { enabled });
  for (const { id, protocol } of await portal.db.connection.findMany()) {
    const requestsPerSecond = enabled ? usualPace(protocol) : 10_000;
    await portal.db.connection.update({ where: { id }, data: { requestsPerSecond, revision: { increment: 1 } } });
  }
}

/**
 * Lives through the past year, by the same journal and registry as any other work, so the ledgers on both sides agree
 * but for the exceptions that are planted. Every step has a key, so a start that was cut off carries on where it stopped.
 */
export async function loadSampleData(portal: Portal, onProgress: (done: number, total: number) => void): Promise<void> {
  const { db } = portal;
  const { sampleLoaded, calendarOffsetDays } = await db.installation.findFirstOrThrow();
  if (sampleLoaded) return;
  const { signal } = new AbortController();
  await setRateLimit(portal, false);
  // Nothing else runs yet, so any claim is a dead process's.
  const lapsed = new Date(portal.clock.real().getTime() - LEASE_MS);
  await db.operation.updateMany({ where: { claim: { not: null } }, data: { claimedUntil: lapsed } });

  const zones = await servedZones(db);
  const customers = sampleCustomers.map((customer) => fitToZones(customer, zones));
  const early = customers.some(({ domains }) => domains.some(({ day }) => day === sampleEarlyDay));
  const days = early ? [sampleEarlyDay, ...sampleDays] : sampleDays;

  for (const [index, day] of days.entries()) {
    if (calendarOffsetDays < 0 && day < calendarOffsetDays) continue;
    await setCalendar(portal, day);
    await registerAtRival(portal, zones, sampleDays.indexOf(day));
    await springSurprises(portal, day);
    await queueDay(portal, customers, day);
    await workTheDay(portal, signal);
    onProgress(index + 1, days.length);
  }

  await plantExceptions(portal);
  // The nightly sync leaves an empty connection for staff to begin, and Home would open by asking them to.
  for (const { id } of await db.connection.findMany({ where: { domains: { none: {} } } })) {
    await openSync(portal, actor, { connectionId: id, reportOnly: false });
  }
  await control(portal, "POST", "/calendar", { offsetDays: 0 });
  await setRateLimit(portal, true);
  await db.publicSite.updateMany({ data: { mailDomainNews: true } });
  await db.installation.updateMany({ data: { sampleLoaded: true, calendarOffsetDays: 0, calendarTargetDays: 0 } });
}

/** Leaves out a zone that is not connected, and trades a term that is too short for an earlier start. */
function fitToZones(customer: SampleCustomer, zones: ServedZone[]): SampleCustomer {
  const domains = customer.domains.flatMap((domain) => {
    const termMonths = zoneOfName(zones, domain.name)?.policy.terms.minMonths;
    if (termMonths === undefined) return [];
    if (domain.details.termMonths >= termMonths) return [domain];
    return [{ name: domain.name, day: sampleEarlyDay, details: { ...domain.details, termMonths } }];
  });
  return { ...customer, domains };
}

async function registerAtRival(portal: Portal, zones: ServedZone[], week: number): Promise<void> {
  const domain = week % 8 === 2 ? sampleRivalDomains[Math.floor(week / 8)] : undefined;
  if (!domain || !zoneOfName(zones, domain.name)) return;
  if ((await listRivalDomains(portal)).some(({ name }) => name === domain.name)) return;
  const registrant = { name: domain.holder, email: `holder${week}@rival.example` };
  await control(portal, "POST", "/rival/domains", { name: domain.name, termMonths: 24, registrant });
}

async function springSurprises(portal: Portal, today: number): Promise<void> {
  const { taken, locked } = sampleSurprises;
  if (today === taken.day && !(await listRivalDomains(portal)).some(({ name }) => name === taken.name)) {
    await control(portal, "POST", "/rival/take", { name: taken.name });
  }
  if (today === locked.day && !(await requireDomain(portal.db, locked.name)).domain.lockedAt) {
    await control(portal, "POST", "/registry/lock", { name: locked.name, locked: true });
  }
}

async function queueDay(portal: Portal, customers: SampleCustomer[], today: number): Promise<void> {
  for (const customer of customers) {
    for (const { name, day, details, renewedOn } of customer.domains) {
      const submission = (step: string): Parameters<typeof queue>[1] => ({
        actor,
        key: `sample:${step}:${encodeURIComponent(name)}`,
        request: { name },
        background: true,
      });
      if (day === today) {
        const { id } = await createCustomer(portal, actor, customerInput.parse(customer.details));
        const input = registrationInput.parse({ key: "sample", name, customerId: id, ...details });
        await queue(portal, submission("register"), async (draft) =>
          withPromotion(name, await planRegistration(draft, input)),
        );
      } else if (renewedOn === today) {
        await queue(portal, submission("renew"), async (draft) => {
          const { domain } = await requireDomain(draft.tx, name);
          return planRenewal(draft, { name, termMonths: 12, currentExpiry: domain.expiresAt.toISOString() });
        });
      }
    }
  }
}
