import type { ReactNode } from "react";
import { BrandLogo } from "@/components/channels/public/branded-shell";
import { Card } from "@/components/ui/card";
import { Description, DescriptionList } from "@/components/ui/description-list";
import { ActionButton } from "@/components/ui/form/action-button";
import { NzDate } from "@/components/ui/nz-date";
import type { PublicSite } from "@/lib/office/public-site/read-public-site";
import type { Terms } from "@/lib/platform/database";
import { spellList } from "@/lib/platform/spell-count";
import { saveLogo } from "@/server/actions/channels/self-service";
import { BehaviourDialog, BrandingDialog, LogoDialog, TermsDialog } from "./self-service-dialogs";

interface Props {
  site: PublicSite;
  terms: Omit<Terms, "text">[];
  editable: boolean;
}

const notSet = <span className="text-muted">Not set</span>;

export function SelfServiceCards({ site, terms, editable }: Props): ReactNode {
  const { name, colour, logo, supportEmail, transfersNeedApproval, reminderDays, remindEveryone, mailDomainNews } =
    site;
  const link = (path: string): ReactNode =>
    site.open && (
      <a className="link" href={path}>
        {site.baseUrl + path}
      </a>
    );
  const days = spellList(reminderDays.map(String));
  return (
    <>
      <Card
        title="Branding"
        description="What registrants see on your pages and in your mail."
        actions={
          editable && (
            <>
              <BrandingDialog {...{ name, colour, supportEmail }} />
              <LogoDialog logo={logo} />
              {logo && (
                <ActionButton size="sm" action={saveLogo} input={{ logo: null, was: { logo } }}>
                  Remove the logo
                </ActionButton>
              )}
            </>
          )
        }
      >
        <DescriptionList>
          <Description term="Name">{name || notSet}</Description>
          <Description term="Logo">{logo ? <BrandLogo src={logo} /> : notSet}</Description>
          <Description term="Colour">
            <span
              className="mr-2 inline-block size-4 rounded-sm border align-text-bottom"
              style={{ background: colour }}
            />
            {colour}
          </Description>
          <Description term="Support">{supportEmail || notSet}</Description>
          <Description term="Transfer page">{link("/transfer")}</Description>
          <Description term="My domains">{link("/my")}</Description>
        </DescriptionList>
      </Card>
      <div className="grid gap-4 md:grid-cols-2">
        <Card
          title="Transfers and reminders"
          actions={
            editable && <BehaviourDialog {...{ transfersNeedApproval, reminderDays, remindEveryone, mailDomainNews }} />
          }
        >
          <DescriptionList>
            <Description term="Transfers">{transfersNeedApproval ? "Wait for approval" : "Run at once"}</Description>
            <Description term="Reminders">
              {days ? `${days} ${days === "1" ? "day" : "days"} before expiry` : "None"}
            </Description>
            <Description term="News">
              {mailDomainNews ? "When a domain is renewed, cancelled, restored or lost" : "None"}
            </Description>
            <Description term="Sent to">
              {(days || mailDomainNews) && (remindEveryone ? "Every customer" : "Customers who can sign in")}
            </Description>
          </DescriptionList>
        </Card>
        <Card title="Terms" actions={editable && <TermsDialog text={site.terms.text} />}>
          {terms.length === 0 && (
            <p className="text-muted">None yet. A registrant accepts them before each transfer.</p>
          )}
          <ul className="space-y-2.5 empty:hidden">
            {terms.map(({ version, authorName, createdAt }) => (
              <li key={version}>
                <a className="link" href={`/terms?version=${version}`}>
                  Version {version}
                </a>{" "}
                <span className="text-muted">
                  by {authorName}, <NzDate value={createdAt} />
                </span>
              </li>
            ))}
          </ul>
        </Card>
      </div>
    </>
  );
}
