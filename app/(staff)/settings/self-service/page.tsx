import type { Metadata } from "next";
import type { ReactNode } from "react";
import { OutboxCard } from "@/components/runtime/settings/outbox-card";
import { SelfServiceCards } from "@/components/runtime/settings/self-service-cards";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { Notice } from "@/components/ui/notice";
import { can } from "@/lib/office/access/permissions";
import { countMail, listTroubledMail } from "@/lib/office/mail/outbox";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { listTerms } from "@/lib/office/public-site/terms";
import { isSandbox } from "@/lib/platform/sandbox";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Self-service" };

export default async function SelfServicePage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const portal = getPortal();
  const [site, terms, counts, troubled, sandbox] = await Promise.all([
    readPublicSite(portal),
    listTerms(portal),
    countMail(portal),
    listTroubledMail(portal),
    isSandbox(portal),
  ]);
  const { smtpUrl } = portal.config;
  const editable = can(role, "settings:write");
  const otherwise = sandbox ? "Mail goes no further than the Sandbox page." : "None can be sent until SMTP_URL is set.";
  return (
    <SettingsPage section="self-service" role={role}>
      {!site.open && (
        <Notice tone="warning" title="The registrants’ pages are closed, and no reminders go">
          <ul className="list-disc pl-4">
            {site.whyClosed.map((reason) => (
              <li key={reason}>{reason}</li>
            ))}
          </ul>
        </Notice>
      )}
      <SelfServiceCards site={site} terms={terms} editable={editable} />
      <OutboxCard
        route={smtpUrl ? `Mail goes through ${new URL(smtpUrl).host}.` : otherwise}
        {...{ counts, troubled }}
        canTest={editable}
        canSettle={can(role, "messages:handle")}
      />
    </SettingsPage>
  );
}
