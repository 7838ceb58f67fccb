"use client";

import { useQuery } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { fetchJson } from "@/components/runtime/shell/fetch-json";
import { Badge, type Tone } from "@/components/ui/badge";
import { Button, ButtonLink } from "@/components/ui/button";
import { Money } from "@/components/ui/money";
import { QueryFailed } from "@/components/ui/query-failed";
import { RowsSkeleton } from "@/components/ui/skeleton";
import { href } from "@/lib/platform/href";
import type { Availability } from "@/lib/portfolio/domains/check-names";
import type { Whois } from "@/lib/registry/model";
import { WhoisDetails } from "./whois-details";

export const nameStatuses: Record<Availability["status"], { label: string; tone: Tone }> = {
  available: { label: "Available", tone: "success" },
  moderated: { label: "Moderated", tone: "warning" },
  ordered: { label: "On order", tone: "info" },
  ours: { label: "With us", tone: "info" },
  taken: { label: "Taken", tone: "neutral" },
  cancelled: { label: "Pending release", tone: "warning" },
  barred: { label: "Not allowed", tone: "danger" },
  invalid: { label: "Not allowed", tone: "danger" },
};

interface Props {
  result: Availability;
  /** It is the very name that was typed, so it leads, and shows its Whois unasked. */
  asked: boolean;
  canWrite: boolean;
}

export function NameRow({ result, asked, canWrite }: Props): ReactNode {
  const { name, unicodeName, status, price, reason, premium, operationId } = result;
  const [showWhois, setShowWhois] = useState(asked);
  const elsewhere = status === "taken" || status === "cancelled";
  const unregistered = status === "available" || status === "moderated";
  const dot = unicodeName.indexOf(".");
  const named = <span className="sr-only"> {unicodeName}</span>;
  return (
    <li aria-label={unicodeName} className="px-4 py-2.5 sm:px-5">
      <div className="flex min-h-7 flex-wrap items-center gap-x-4 gap-y-1.5">
        <div className="flex min-w-0 flex-auto flex-wrap items-center gap-x-2.5">
          <span className="text-[0.9375rem] wrap-anywhere">
            {unicodeName.slice(0, dot)}
            <span className="font-semibold">{unicodeName.slice(dot)}</span>
          </span>
          <Badge tone={nameStatuses[status].tone}>{nameStatuses[status].label}</Badge>
          {premium && <Badge tone="warning">Premium</Badge>}
        </div>
        <div className="flex items-center justify-end gap-2 max-sm:basis-full max-sm:empty:hidden">
          {unregistered && (
            <p className="mr-auto text-muted sm:mr-2">
              {price ? (
                <>
                  <span className="font-medium text-ink">
                    <Money cents={price.totalCents} />
                  </span>{" "}
                  a year
                </>
              ) : (
                "No price set"
              )}
            </p>
          )}
          {elsewhere && (
            <Button size="sm" variant="ghost" aria-expanded={showWhois} onClick={() => setShowWhois(!showWhois)}>
              Whois{named}
            </Button>
          )}
          {canWrite && unregistered && (
            <ButtonLink
              size="sm"
              variant={asked && status === "available" ? "primary" : "secondary"}
              className="w-20"
              href={href("/register", { name })}
            >
              Register{named}
            </ButtonLink>
          )}
          {canWrite && elsewhere && (
            <ButtonLink size="sm" className="w-20" href={href("/transfer-in", { name: unicodeName })}>
              Transfer{named}
            </ButtonLink>
          )}
          {operationId && (
            <ButtonLink size="sm" className="w-20" href={`/operations/${operationId}`}>
              Follow{named}
            </ButtonLink>
          )}
          {status === "ours" && (
            <ButtonLink size="sm" className="w-20" href={`/domains/${name}`}>
              Open{named}
            </ButtonLink>
          )}
        </div>
      </div>
      {reason && <p className="mt-0.5 text-muted">{reason}</p>}
      {elsewhere && showWhois && <WhoisPanel name={name} unicodeName={unicodeName} />}
    </li>
  );
}

function WhoisPanel({ name, unicodeName }: { name: string; unicodeName: string }): ReactNode {
  const query = useQuery({
    queryKey: ["whois", name],
    queryFn: ({ signal }) => fetchJson<Whois | null>(`/api/whois/${name}`, signal),
  });
  return (
    <section aria-label={`Whois of ${unicodeName}`} className="mt-2.5 mb-1.5 rounded-lg border bg-sunken p-4">
      {query.isPending && <RowsSkeleton label="Asking the registry" rows={3} />}
      {query.error && <QueryFailed title="The Whois could not be fetched" query={query} />}
      {query.data === null && <p>This name is no longer registered. Search again to register it.</p>}
      {query.data && <WhoisDetails whois={query.data} />}
    </section>
  );
}
