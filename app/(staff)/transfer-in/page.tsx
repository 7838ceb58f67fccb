import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { TransferIn } from "@/components/portfolio/transfers/transfer-in";
import { PageHeader } from "@/components/ui/page-header";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Transfer in" };

export default async function TransferInPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  await requireStaff("domains:write");
  const policies = (await fromDatabase(servedZones)).map(({ policy }) => policy);
  const [first] = policies;
  const simple = policies.every(({ transfers }) => transfers.waitDays + transfers.addsMonths === 0);
  const { name = "" } = await readQuery(searchParams);
  return (
    <div className="max-w-3xl">
      <PageHeader
        title="Transfer in"
        description={`Move a domain here from another registrar. ${simple ? "It is free and immediate, and the expiry does not change." : "You will see what it costs, and how long it takes, before it moves."}`}
      />
      {first ? <TransferIn key={name} name={name} policies={[first, ...policies.slice(1)]} /> : <NoRegistry />}
    </div>
  );
}
