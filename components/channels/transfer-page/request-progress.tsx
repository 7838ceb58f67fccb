import type { ReactNode } from "react";
import { Badge, type Tone } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import type { DomainProgress } from "@/lib/channels/transfer-page/request-status";
import { spellDateAndTime } from "@/lib/platform/spell-date";
import { StepHeading } from "./step";

const unchanged = "It is still with your present provider, and you have not been charged.";

const looks: Record<DomainProgress["state"], { label: string; tone: Tone; words: string }> = {
  waiting: { label: "Waiting", tone: "info", words: "We look at each request before it goes to the registry." },
  moving: {
    label: "Under way",
    tone: "info",
    words: "We are waiting for the registry’s answer. There is no need to send it again.",
  },
  asked: {
    label: "Asked for",
    tone: "info",
    words: "We have asked your present provider for it. Nothing is charged until it has moved.",
  },
  finishing: {
    label: "Moved",
    tone: "success",
    words: "It is with us now. We are finishing the rest of what you asked.",
  },
  moved: { label: "Moved", tone: "success", words: "It is with us now. Its name servers have not changed." },
  failed: { label: "Not moved", tone: "danger", words: "It has not moved, and you have not been charged." },
  declined: { label: "Declined", tone: "danger", words: unchanged },
};

function headingOf(domains: DomainProgress[], registrar: string): string {
  const count = (...states: DomainProgress["state"][]): number =>
    domains.filter(({ state }) => states.includes(state)).length;
  if (count("moving", "asked") > 0) return "Your transfer is under way";
  if (count("waiting") > 0) return "We have your request";
  const moved = count("moved", "finishing");
  if (moved === domains.length) return `Your ${moved === 1 ? "domain is" : "domains are"} now with ${registrar}`;
  return moved > 0 ? "Some of your domains have moved" : "Your transfer did not go through";
}

export function RequestProgress(props: { domains: DomainProgress[]; registrar: string; path: string }): ReactNode {
  const { domains, registrar, path } = props;
  const any = (...states: DomainProgress["state"][]): boolean => domains.some(({ state }) => states.includes(state));
  const open = any("waiting", "moving", "asked", "finishing");
  return (
    <>
      <div aria-live="polite">
        <StepHeading title={headingOf(domains, registrar)}>
          {open ? "You can close this page. We will email you the result." : "This comes to you by email as well."}
        </StepHeading>
      </div>
      {domains.map(({ unicodeName, state, until, reason, done, notDone }) => (
        <Card
          key={unicodeName}
          title={unicodeName}
          actions={<Badge tone={looks[state].tone}>{looks[state].label}</Badge>}
        >
          <div className="space-y-2 wrap-anywhere">
            {[reason, looks[state].words, ...done].map((sentence) => sentence && <p key={sentence}>{sentence}</p>)}
            {until && <p>They have until {spellDateAndTime(until)} to answer.</p>}
            {notDone.map((sentence) => (
              <Notice key={sentence} tone="warning">
                {sentence}
              </Notice>
            ))}
          </div>
        </Card>
      ))}
      <p className="flex flex-wrap gap-x-6 gap-y-2">
        {open && (
          <a className="link" href={path}>
            Check again
          </a>
        )}
        {any("moved", "finishing") && (
          <a className="link" href="/my">
            Look after your domains
          </a>
        )}
        {any("failed", "declined") && (
          <a className="link" href="/transfer">
            Try again
          </a>
        )}
      </p>
      {open && <LiveRefresh seconds={any("moving", "finishing") ? 2 : 15} />}
    </>
  );
}
