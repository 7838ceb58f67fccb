import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import type { PageInput } from "@/app/_layout/page-input";
import { backTo, ChangeNotices, Title } from "@/components/channels/registrants/page-parts";
import { Card } from "@/components/ui/card";
import { CopyButton } from "@/components/ui/copy-button";
import { PlainForm } from "@/components/ui/form/plain-form";
import { Notice } from "@/components/ui/notice";
import { followChanges } from "@/lib/channels/registrants/follow-changes";
import { whyNoCode } from "@/lib/channels/registrants/own-domains";
import { readOwnCode } from "@/lib/channels/registrants/own-transfer-code";
import { domainPath } from "@/lib/channels/registrants/tell-of-change";
import { readQuery } from "@/lib/platform/href";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { aCode, hasCodes } from "@/lib/portfolio/domains/code-words";
import { isBanned } from "@/lib/portfolio/domains/registry-bans";
import { isInferred } from "@/lib/registry/names/inferred-rules";
import { daysLater } from "@/lib/registry/zone-calendar";
import { getCode } from "@/server/actions/channels/my-domains";
import { getPortal } from "@/server/portal";
import { requireOwnPage } from "@/server/require-registrant";

export const metadata: Metadata = { title: "Move to another provider" };

export default async function CodePage({ params, searchParams }: PageInput<"name">): Promise<ReactNode> {
  const { registrant, domain } = await requireOwnPage(params);
  const portal = getPortal();
  const { name, policy } = domain;
  const { label, validDays } = policy.transferCode;
  const asked = (await readQuery(searchParams)).change;
  if (!hasCodes(policy.transferCode)) notFound();
  // In this order, so that a change that is seen to be done has its code.
  const changes = await followChanges(portal, domain, asked);
  const code = await readOwnCode(portal, registrant, name);
  const bar = whyNoCode(domain);
  const movesFrom = daysLater(policy, domain.registeredAt, policy.transferLockDays);
  return (
    <>
      <Title title="Move to another provider" back={backTo(domain)}>
        Give your new provider the domain’s {label}, and they will do the rest. It is free, and you keep the time that
        you have paid for.
      </Title>
      <ChangeNotices changes={changes.filter(({ state }) => state !== "done")} path={`${domainPath(name)}/udai`} />
      {movesFrom > (await portal.clock.now()) && (
        <Notice>
          This name is new, so the registry {isInferred(policy, "transferLockDays") ? "may" : "will"} not let it move
          until {spellDateAndTime(movesFrom)}.
        </Notice>
      )}
      {!bar && isBanned(domain, "transfer") && (
        <Notice tone="warning">
          The registry has stopped this domain from moving, so no {label} will work until it lifts that. Write to us for
          help.
        </Notice>
      )}
      {!bar && domain.clientLocks.includes("transfer") && (
        <Notice tone="warning">
          We have locked this domain against moving. Write to us, and we will lift the lock.
        </Notice>
      )}
      {code && (
        <Card title={`Your ${label}`}>
          <div className="flex flex-wrap items-center justify-between gap-3">
            <code className="font-mono text-2xl font-semibold tracking-wider wrap-anywhere select-all">{code}</code>
            <CopyButton text={code} label={`the ${label}`} />
          </div>
          <p className="mt-3 text-sm text-muted">
            Capitals matter. It {validDays > 0 && `works for ${validDays} days, but `}stays on this page for only an
            hour. Keep it as you would a password: anyone who has it can take the domain.
          </p>
        </Card>
      )}
      <p className="text-muted">A new {label} stops any earlier one from working.</p>
      {bar ? (
        <Notice tone="warning">{bar}</Notice>
      ) : (
        <PlainForm
          key={asked}
          action={getCode}
          hidden={{ key: crypto.randomUUID(), name }}
          variant={code ? "secondary" : "primary"}
          submit={code ? `Get another ${label}` : `Get ${aCode(label)}`}
        />
      )}
    </>
  );
}
