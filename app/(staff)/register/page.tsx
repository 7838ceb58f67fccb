import { Ban, Tag } from "lucide-react";
import type { Metadata } from "next";
import { redirect } from "next/navigation";
import type { ReactNode } from "react";
import { RegisterForm } from "@/components/portfolio/register/register-form";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { type Availability, checkNames, isUnregistered } from "@/lib/portfolio/domains/check-names";
import { findOpenOperation } from "@/lib/portfolio/domains/find-open-operation";
import { quoteRegistration } from "@/lib/portfolio/domains/quote-terms";
import { unlessSlow } from "@/lib/registry/patience";
import { isRegistryUnavailable } from "@/lib/registry/registry";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Register" };

export default async function RegisterPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("domains:write");
  const portal = getPortal();
  const { name: typed = "", customer: customerId = "" } = await readQuery(searchParams);
  const checking = unlessSlow(checkNames(portal, [typed])).catch((error: unknown) => {
    // The form is still offered: a registration can wait in the journal for the registry to return.
    if (isRegistryUnavailable(error)) return [];
    throw error;
  });
  // Side by side, so that a silent registry is waited for once. An invalid name has no quote.
  const quoting = quoteRegistration(portal, typed, customerId);
  quoting.catch(() => undefined);
  const [checked] = await checking;
  if (checked?.status === "invalid") redirect(href("/find", { q: typed }));

  // A reload after sending the form lands on what became of it.
  if (checked?.operationId) redirect(`/operations/${checked.operationId}`);
  const quote = await quoting;
  const underWay = await findOpenOperation(portal, quote.name);
  if (checked?.status === "ours") redirect(`/domains/${quote.name}`);
  if (underWay) redirect(`/operations/${underWay.id}`);

  const back = { href: href("/find", { q: quote.unicodeName }), label: "Find a name" };
  const caution = checked
    ? checked.reason
    : "The registry cannot be reached, so this name may be taken. A registration will be sent when it is back.";
  return (
    <>
      <PageHeader
        back={back}
        title={`Register ${quote.unicodeName}`}
        description={quote.name !== quote.unicodeName && quote.name}
      />
      {checked && !isUnregistered(checked) ? (
        <Unavailable checked={checked} find={back.href} />
      ) : quote.refusal ? (
        <Notice tone="warning">{quote.refusal}</Notice>
      ) : quote.terms.length === 0 ? (
        <Card>
          <EmptyState icon={Tag} title={`There are no prices for .${quote.policy.zone} yet`}>
            A registration charges the customer, so it needs a price. Billing staff can set one under Billing, then
            Prices.
          </EmptyState>
        </Card>
      ) : (
        <RegisterForm
          quote={quote}
          customer={await getCustomerSummary(portal, customerId)}
          caution={caution && <Notice tone="warning">{caution}</Notice>}
        />
      )}
    </>
  );
}

function Unavailable({ checked, find }: { checked: Availability; find: string }): ReactNode {
  return (
    <Card>
      <EmptyState
        icon={Ban}
        title="This name cannot be registered"
        action={<ButtonLink href={find}>See its other endings</ButtonLink>}
      >
        {checked.reason ?? "It is already registered, with another registrar."}
      </EmptyState>
    </Card>
  );
}
