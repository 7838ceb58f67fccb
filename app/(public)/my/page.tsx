import { ChevronRight, Globe } from "lucide-react";
import type { ReactNode } from "react";
import { brandedPageMetadata } from "@/app/_layout/branded-layout";
import { describeRestriction, describeStanding, Title } from "@/components/channels/registrants/page-parts";
import { Button } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { Input, verbatim } from "@/components/ui/input";
import { listOwnDomains } from "@/lib/channels/registrants/own-domains";
import { domainPath } from "@/lib/channels/registrants/tell-of-change";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { pageQuery } from "@/lib/platform/keyset";
import { spellCount } from "@/lib/platform/spell-count";
import { signOut } from "@/server/actions/channels/my-domains";
import { getPortal } from "@/server/portal";
import { requireRegistrant } from "@/server/require-registrant";

export const generateMetadata = brandedPageMetadata("My domains");

const SEARCH_FROM = 10;

export default async function MyDomainsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const registrant = await requireRegistrant();
  const given = await readQuery(searchParams);
  const { search } = given;
  const { rows, total, next, previous } = await listOwnDomains(getPortal(), registrant, {
    ...pageQuery.parse(given),
    search,
  });
  return (
    <>
      <div className="flex items-start justify-between gap-4">
        <Title title="My domains">{registrant.email}</Title>
        <form action={signOut} className="shrink-0 text-sm">
          <Button type="submit">Sign out</Button>
        </form>
      </div>
      {(search || total > SEARCH_FROM) && (
        <form role="search" className="flex gap-2">
          <Input
            {...verbatim}
            type="search"
            name="search"
            aria-label="Part of a name"
            defaultValue={search}
            className="min-h-11"
          />
          <Button type="submit">Search</Button>
        </form>
      )}
      <Card flush>
        {rows.length === 0 ? (
          <EmptyState icon={Globe} title={search ? "None of your domains matches that" : "You have no domains with us"}>
            <a className="link" href={search ? "/my" : "/transfer"}>
              {search ? "Show them all" : "Bring one from another provider"}
            </a>
          </EmptyState>
        ) : (
          <ul className="divide-y">
            {rows.map((domain) => (
              <li key={domain.id}>
                <a
                  href={domainPath(domain.name)}
                  className="flex items-center gap-3 px-4 py-3 -outline-offset-2 hover:bg-sunken"
                >
                  <span className="min-w-0 flex-1">
                    <span className="block font-semibold wrap-anywhere">{domain.unicodeName}</span>
                    <span className="block text-sm font-medium text-warning empty:hidden">
                      {describeRestriction(domain)}
                    </span>
                    <span
                      className={
                        domain.status === "active" && domain.atExpiry === "renew"
                          ? "text-sm text-muted"
                          : "text-sm text-warning"
                      }
                    >
                      {describeStanding(domain)}
                    </span>
                  </span>
                  <ChevronRight aria-hidden className="size-4 shrink-0 text-muted" />
                </a>
              </li>
            ))}
          </ul>
        )}
      </Card>
      {(previous || next) && (
        <nav aria-label="Pages" className="flex gap-5">
          <span className="flex-1 text-muted">{spellCount(total, "domain")}</span>
          {previous && (
            <a className="link" href={href("/my", { search, before: previous })}>
              Previous
            </a>
          )}
          {next && (
            <a className="link" href={href("/my", { search, after: next })}>
              Next
            </a>
          )}
        </nav>
      )}
    </>
  );
}
