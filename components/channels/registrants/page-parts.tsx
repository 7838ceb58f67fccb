import { ChevronLeft } from "lucide-react";
import type { ReactNode } from "react";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import type { ChangeProgress } from "@/lib/channels/registrants/follow-changes";
import { type OwnDomain, whyFrozen } from "@/lib/channels/registrants/own-domains";
import { domainPath } from "@/lib/channels/registrants/tell-of-change";
import type { Domain } from "@/lib/platform/database";
import { spellDate } from "@/lib/platform/spell-date";
import { bansOf, explainBans, isBanned, whomToAsk } from "@/lib/portfolio/domains/registry-bans";

export function Title(props: {
  title: string;
  back?: { href: string; label: string };
  children?: ReactNode;
}): ReactNode {
  const { title, back, children } = props;
  return (
    <div className="space-y-1.5 wrap-anywhere">
      {back && (
        <a
          href={back.href}
          className="-ml-1 inline-flex min-h-8 items-center rounded-sm text-sm font-medium text-accent"
        >
          <ChevronLeft aria-hidden className="size-4 shrink-0" />
          {back.label}
        </a>
      )}
      <h1 className="text-2xl font-semibold tracking-tight">{title}</h1>
      {children && <p className="text-muted">{children}</p>}
    </div>
  );
}

export function backTo({ name, unicodeName }: OwnDomain): { href: string; label: string } {
  return { href: domainPath(name), label: unicodeName };
}

interface ChangePageProps {
  domain: OwnDomain;
  /** The lock that forbids this change, if it is not the edit lock. */
  lock?: Parameters<typeof whyFrozen>[1];
  title: string;
  lead?: string;
  children: ReactNode;
}

/** A page with one form for a domain, or the reason why the domain cannot be changed. */
export function ChangePage(props: ChangePageProps): ReactNode {
  const frozen = whyFrozen(props.domain, props.lock);
  return (
    <>
      <Title title={props.title} back={backTo(props.domain)}>
        {props.lead}
      </Title>
      {frozen ? <Notice tone="warning">{frozen}</Notice> : props.children}
    </>
  );
}

export function describeStanding({
  status,
  atExpiry,
  expiresAt,
  registryBans,
}: Pick<Domain, "status" | "atExpiry" | "expiresAt" | "registryBans">): string {
  if (status === "cancelled") return "Cancelled";
  // What a ban may stop is not promised.
  if (registryBans.includes(atExpiry === "renew" ? "renew" : "delete")) {
    return `${atExpiry === "renew" ? "Is set to renew" : "Is set to be cancelled"} on ${spellDate(expiresAt)}`;
  }
  return `${atExpiry === "renew" ? "Renews" : "Will be cancelled"} on ${spellDate(expiresAt)}`;
}

/** For a list, where there is room for a few words. */
export function describeRestriction(domain: Pick<Domain, "status" | "lockedAt" | "registryBans">): string | undefined {
  if (domain.status !== "active" || bansOf(domain).length === 0) return undefined;
  return isBanned(domain, "hold") ? "On hold: its website and email are off" : "Restricted by the registry";
}

export function RegistryNotice({ domain }: { domain: OwnDomain }): ReactNode {
  const title = describeRestriction(domain);
  if (!title) return null;
  return (
    <Notice tone={isBanned(domain, "hold") ? "danger" : "warning"} title={title}>
      <p>{explainBans(domain).join(" ")}</p>
      {domain.banReasons.map((reason) => (
        <p key={reason}>The registry says: “{reason}”</p>
      ))}
      <p>Only the registry can lift this. Write to us for help, or ask {whomToAsk(domain.policy)}.</p>
    </Notice>
  );
}

/** `path` is the page that they are on. */
export function ChangeNotices({ changes, path }: { changes: ChangeProgress[]; path: string }): ReactNode {
  const tones = { open: "info", done: "success", refused: "danger" } as const;
  return (
    <>
      {changes.some(({ state }) => state === "open") && <LiveRefresh seconds={3} />}
      {changes.map(({ id, state, title, reason }) => (
        <Notice key={id} tone={tones[state]} title={title}>
          {state === "open" ? (
            <p>
              The registry has not answered yet. You need not ask again: we will mail you when it has.{" "}
              <a className="link" href={`${path}?change=${id}`}>
                Check now
              </a>
            </p>
          ) : (
            reason
          )}
        </Notice>
      ))}
    </>
  );
}
