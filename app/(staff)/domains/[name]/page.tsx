import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { SentMailCard } from "@/components/office/mail/sent-mail-card";
import { ChargesCard } from "@/components/portfolio/domains/cards/charges-card";
import { ContactsCard } from "@/components/portfolio/domains/cards/contacts-card";
import { CustomerCard } from "@/components/portfolio/domains/cards/customer-card";
import { DnssecCard } from "@/components/portfolio/domains/cards/dnssec-card";
import { DomainActions } from "@/components/portfolio/domains/cards/domain-actions";
import { DomainNotices } from "@/components/portfolio/domains/cards/domain-notices";
import { HostsCard } from "@/components/portfolio/domains/cards/hosts-card";
import { NameServersCard } from "@/components/portfolio/domains/cards/name-servers-card";
import { OperationsCard } from "@/components/portfolio/domains/cards/operations-card";
import { RegistrationCard } from "@/components/portfolio/domains/cards/registration-card";
import { DomainBadges } from "@/components/portfolio/domains/domain-badges";
import { Timeline } from "@/components/portfolio/domains/timeline";
import { PageHeader } from "@/components/ui/page-header";
import { can } from "@/lib/office/access/permissions";
import { listDomainMail } from "@/lib/office/mail/list-mail";
import { getDomain } from "@/lib/portfolio/domains/get-domain";
import { ourTimeline } from "@/lib/portfolio/domains/timeline";
import { listHosts } from "@/lib/portfolio/hosts/list-hosts";
import { hostIn } from "@/lib/registry/names/domain-name";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export async function generateMetadata({ params }: PageInput<"name">): Promise<Metadata> {
  return { title: hostIn((await params).name) };
}

export default async function DomainPage({ params }: PageInput<"name">): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const [domain, now] = await Promise.all([getDomain(portal, (await params).name), portal.clock.now()]);
  if (!domain) notFound();
  const [ours, hosts, mail] = await Promise.all([
    ourTimeline(portal, domain.name),
    fromDatabase(listHosts, domain),
    listDomainMail(portal, domain.name),
  ]);
  const card = { domain, now, canWrite: domain.held && can(role, "domains:write") };

  return (
    <>
      <PageHeader
        back={{ href: "/domains", label: "Domains" }}
        title={domain.unicodeName}
        badges={<DomainBadges domain={domain} />}
        description={domain.name !== domain.unicodeName && domain.name}
        actions={<DomainActions {...card} />}
      />
      <div className="space-y-4">
        <DomainNotices {...card} />
        <div className="grid gap-4 md:grid-cols-2">
          <RegistrationCard {...card} />
          <CustomerCard {...card} />
        </div>
        <ContactsCard {...card} />
        <div className="grid gap-4 md:grid-cols-2">
          <NameServersCard {...card} />
          <DnssecCard {...card} />
        </div>
        <HostsCard {...card} hosts={hosts} />
        <Timeline
          name={domain.name}
          ours={ours}
          hasHistory={domain.policy.can.readHistory}
          observedAt={domain.held ? domain.observedAt.getTime() : undefined}
        />
        <ChargesCard {...card} />
        <OperationsCard {...card} />
        <SentMailCard mail={mail} />
      </div>
    </>
  );
}
