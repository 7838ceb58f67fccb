import type { Metadata } from "next";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { ChangeNotices, describeStanding, RegistryNotice, Title } from "@/components/channels/registrants/page-parts";
import { GlueWarnings } from "@/components/portfolio/delegation/glue-warnings";
import { ContactDetails } from "@/components/registry/contacts/contact-details";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { Warnings } from "@/components/ui/form/warnings";
import { Notice } from "@/components/ui/notice";
import { followChanges } from "@/lib/channels/registrants/follow-changes";
import { showContacts, whyFrozen, whyNoCode } from "@/lib/channels/registrants/own-domains";
import { domainPath } from "@/lib/channels/registrants/tell-of-change";
import { readQuery } from "@/lib/platform/href";
import { aCode, hasCodes } from "@/lib/portfolio/domains/code-words";
import { describeNameServers, isPrivate } from "@/lib/portfolio/domains/describe-domain";
import { expiryHitch, isBanned } from "@/lib/portfolio/domains/registry-bans";
import { warnOfStoppedHosts } from "@/lib/portfolio/hosts/stopped-hosts";
import { contactRoles } from "@/lib/registry/model";
import { describeTerm } from "@/lib/registry/names/terms";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireOwnPage } from "@/server/require-registrant";

const contactWords = {
  registrant: { title: "Holder", otherwise: "Nobody is named." },
  admin: { title: "Admin contact", otherwise: "The same as the holder." },
  technical: { title: "Technical contact", otherwise: "We are the technical contact." },
};

export async function generateMetadata({ params }: PageInput<"name">): Promise<Metadata> {
  return { title: (await requireOwnPage(params)).domain.unicodeName };
}

export default async function OwnDomainPage({ params, searchParams }: PageInput<"name">): Promise<ReactNode> {
  const { registrant, domain } = await requireOwnPage(params);
  const portal = getPortal();
  const given = await readQuery(searchParams);
  const [contacts, changes, stoppedHosts] = await Promise.all([
    fromDatabase(showContacts, registrant, domain),
    followChanges(portal, domain, given.change),
    fromDatabase(warnOfStoppedHosts, domain),
  ]);
  const { unicodeName, nameServers, policy } = domain;
  const path = domainPath(domain.name);
  const frozen = whyFrozen(domain);
  const hitch = expiryHitch(domain, policy);
  const change = (page: string, what: string, barred = frozen): ReactNode =>
    !barred && (
      <a href={`${path}/${page}`} aria-label={`Change ${what}`} className="-m-2 link p-2 font-medium">
        Change
      </a>
    );

  return (
    <>
      <Title title={unicodeName} back={{ href: "/my", label: "My domains" }} />
      <ChangeNotices changes={changes} path={path} />
      {given.chosen && <Notice tone="success" title="Your choice has been saved" />}
      <RegistryNotice domain={domain} />
      {frozen && !(domain.status === "active" && isBanned(domain, "update")) && (
        <Notice tone="warning">{frozen}</Notice>
      )}
      {domain.status === "active" && (
        <Card title="At expiry" actions={change("expiry", "what happens at expiry", whyFrozen(domain, "none") ?? "")}>
          <p>
            {describeStanding(domain)}
            {domain.atExpiry === "renew" && `, for ${describeTerm(domain.renewalTermMonths)}`}.
          </p>
          {hitch && <p className="mt-2 text-warning">{hitch}</p>}
          {!whyFrozen(domain, "renew") && (
            <ButtonLink href={`${path}/renew`} variant="primary" className="mt-4 min-h-11 max-sm:w-full">
              Renew now
            </ButtonLink>
          )}
        </Card>
      )}
      <Card title="Name servers" actions={change("name-servers", "the name servers")}>
        <p className="wrap-anywhere whitespace-pre-line">
          {nameServers.length > 0 ? describeNameServers(nameServers) : "None, so it has no website or email."}
        </p>
        <GlueWarnings addresses={nameServers.flatMap(({ addresses }) => addresses)} />
        <Warnings warnings={stoppedHosts} />
      </Card>
      {contactRoles
        .filter((role) => policy.contacts.roles.includes(role))
        .map((role) => {
          const { title } = contactWords[role];
          const { otherwise } =
            contactWords[role === "technical" && policy.contacts.technicalStandIn === "registrant" ? "admin" : role];
          const contact = contacts[role];
          return (
            <Card key={role} title={title} actions={change(`contacts/${role}`, `the ${title.toLowerCase()}`)}>
              {contact ? <ContactDetails contact={contact} /> : <p className="text-muted">{otherwise}</p>}
            </Card>
          );
        })}
      {policy.privacy !== "none" && (
        <Card title="Privacy" actions={change("privacy", "privacy")}>
          {isPrivate(domain)
            ? "On. A public search leaves out the holder’s phone number and street address."
            : "Off. A public search can show the holder’s phone number and street address."}
        </Card>
      )}
      {!hasCodes(policy.transferCode) && <Card title="Moving to another provider">{whyNoCode(domain)}</Card>}
      {!whyNoCode(domain) && (
        <Card title="Moving to another provider">
          They will ask you for a code called {aCode(policy.transferCode.label)}.{" "}
          <a className="link" href={`${path}/udai`}>
            Get {aCode(policy.transferCode.label)}
          </a>
        </Card>
      )}
    </>
  );
}
