import { ArrowLeftRight } from "lucide-react";
import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { ChooseDuplicate, ConfirmMerge } from "@/components/accounts/customers/merge-controls";
import { MergePreview } from "@/components/accounts/customers/merge-preview";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { PageHeader } from "@/components/ui/page-header";
import { getCustomerSummary } from "@/lib/accounts/customers/search-customers";
import { can } from "@/lib/office/access/permissions";
import { readQuery } from "@/lib/platform/href";
import { holdingsOf } from "@/lib/portfolio/customers/merge-customers";
import { listMergeEffects } from "@/lib/portfolio/customers/merge-effects";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Merge customers" };

export default async function MergePage({ params, searchParams }: PageInput<"id">): Promise<ReactNode> {
  const { role } = await requireStaff("customers:write");
  const portal = getPortal();
  const into = await getCustomerSummary(portal, (await params).id);
  if (!into) notFound();
  const from = await getCustomerSummary(portal, (await readQuery(searchParams)).with ?? "");
  const header = { title: "Merge customers", back: { href: `/customers/${into.id}`, label: into.name } };

  if (!from || from.id === into.id) {
    return (
      <>
        <PageHeader {...header} description="You will see what would move before anything does." />
        <Card className="max-w-xl">
          <ChooseDuplicate into={into} />
        </Card>
      </>
    );
  }
  const [moves, stays] = await Promise.all([fromDatabase(holdingsOf, from.id), fromDatabase(holdingsOf, into.id)]);
  const effects = await listMergeEffects(portal, from.id, into.id, can(role, "domains:write"));
  return (
    <>
      <PageHeader
        {...header}
        description="One customer is kept, with their own details, and takes over all that the other has."
        actions={
          <ButtonLink href={`/customers/${from.id}/merge?with=${into.id}`} replace icon={ArrowLeftRight}>
            Keep the other instead
          </ButtonLink>
        }
      />
      <MergePreview {...{ from, into, moves, stays, effects }}>
        <ConfirmMerge key={from.id} {...{ from, into, effects }} />
      </MergePreview>
    </>
  );
}
