import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { z } from "zod";
import { chosenPeriod } from "@/app/(staff)/billing/reconcile/chosen-period";
import { periodHref } from "@/components/reconciliation/matching/period-href";
import { PlansTable } from "@/components/reconciliation/matching/plans-table";
import { SettleForm } from "@/components/reconciliation/matching/settle-form";
import { Card } from "@/components/ui/card";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { nameCustomers } from "@/lib/accounts/customers/require-customer";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { spellCount } from "@/lib/platform/spell-count";
import { listCaseIds, listCounterparts } from "@/lib/reconciliation/matching/list-cases";
import { spellPeriod } from "@/lib/reconciliation/matching/period";
import { MAX_SETTLED, planSettlements } from "@/lib/reconciliation/matching/settle";
import { type Remedy, remedyLabels, remedyNames, stepNames } from "@/lib/reconciliation/matching/steps";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Settle" };

/** With no cases, it means all of the step's. */
const choice = z.object({
  remedy: z.enum(remedyNames),
  step: z.enum(stepNames),
  cases: z
    .string()
    .transform((ids) => ids.split(","))
    .pipe(z.array(z.guid()).max(MAX_SETTLED))
    .optional(),
});

const effects: Record<Remedy, string> = {
  charge: "Each customer gets an adjustment dated today, with GST at their own rate.",
  credit: "Each customer gets a credit dated today, with GST at the rate that they were charged.",
  match: "Say that these lines explain one another. No money moves.",
  writeOff: "Accept the difference as it stands. No money moves.",
};

export default async function SettlePage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("billing:write");
  const [portal, query] = [getPortal(), await readQuery(searchParams)];
  const period = await chosenPeriod(portal, query);
  const { connectionId } = period;
  const { remedy, step, cases } = choice.safeParse(query).data ?? notFound();
  const chosen = cases ?? (await fromDatabase(listCaseIds, period, step, { size: MAX_SETTLED, unresolved: true }));
  const plans = await fromDatabase(planSettlements, { connectionId, remedy, caseIds: chosen });
  const able = plans.filter(({ obstacle }) => !obstacle);
  const caseIds = able.map(({ caseId }) => caseId);
  const counterparts = remedy === "match" ? await fromDatabase(listCounterparts, connectionId, caseIds) : [];
  const customerIds = able.flatMap(({ moves }) => moves.flatMap(({ customerId }) => customerId ?? []));
  const customers = await fromDatabase(nameCustomers, customerIds);
  const back = periodHref(period, { step });

  return (
    <>
      <PageHeader
        title={remedyLabels[remedy]}
        back={{ href: back, label: spellPeriod(period) }}
        description={`${effects[remedy]} You can reverse it until the month is closed.`}
      />
      <div className="max-w-4xl space-y-4">
        {chosen.length === MAX_SETTLED && (
          <Notice title={`These are the first ${spellCount(MAX_SETTLED, "exception")}`}>Come back for the rest.</Notice>
        )}
        {able.length === 0 && <Notice tone="warning" title="There is nothing here that can be settled this way" />}
        {plans.length > 0 && (
          <Card flush>
            <PlansTable plans={plans} customers={customers} movesMoney={remedy === "charge" || remedy === "credit"} />
          </Card>
        )}
        {able.length > 0 && (
          <Card>
            <SettleForm
              {...{ connectionId, remedy, caseIds, counterparts, back }}
              totals={able.map(({ registryCents, oursCents }) => ({ registryCents, oursCents }))}
              cents={able.reduce((sum, { cents }) => sum + cents, 0)}
            />
          </Card>
        )}
      </div>
    </>
  );
}
