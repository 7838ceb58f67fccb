import { ArrowLeftRight } from "lucide-react";
import type { Metadata } from "next";
import type { ReactNode } from "react";
import { RequestList } from "@/components/portfolio/transfers/request-list";
import { TransfersInTable, TransfersOutTable, UndecidedTable } from "@/components/portfolio/transfers/transfer-tables";
import { ButtonLink } from "@/components/ui/button";
import { Card } from "@/components/ui/card";
import { EmptyState } from "@/components/ui/empty-state";
import { LiveRefresh } from "@/components/ui/live-refresh";
import { Notice } from "@/components/ui/notice";
import { PageHeader } from "@/components/ui/page-header";
import { Paged } from "@/components/ui/paged";
import { Tabs } from "@/components/ui/tabs";
import { countWaiting, listLatestFailures, listRequests } from "@/lib/channels/transfer-page/list-requests";
import { listNames } from "@/lib/channels/transfer-page/tell-registrant";
import { can } from "@/lib/office/access/permissions";
import { href, readQuery, type SearchParams } from "@/lib/platform/href";
import { type Page, type PageQuery, pageQuery } from "@/lib/platform/keyset";
import {
  countUndecided,
  listTransfersIn,
  listTransfersOut,
  listUndecided,
} from "@/lib/portfolio/transfers/list-transfers";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Transfers" };

const views = {
  waiting: ["Waiting", "Nothing is waiting", "Requests from the public page wait here, if Settings asks for approval."],
  undecided: [
    "Undecided",
    "No transfer is undecided",
    "Where a registrar has time to answer a transfer, it is listed here until then.",
  ],
  in: ["In", "No transfers in yet", "Those made by registrants, staff and bulk jobs are all listed here."],
  out: ["Out", "No domain has left", "Domains that move to another registrar are listed here."],
  failed: [
    "Failed",
    "The registry has refused no transfer",
    "A transfer that the registry refuses is listed here, with its reason.",
  ],
  declined: [
    "Declined",
    "Nothing has been declined",
    "Requests that were declined, or waited too long, are kept here.",
  ],
} as const;
type View = keyof typeof views;

async function readView(view: View, query: PageQuery, mayDecide: boolean): Promise<[Page<unknown>, ReactNode]> {
  const portal = getPortal();
  if (view === "undecided") {
    const page = await listUndecided(portal, query);
    return [page, <UndecidedTable rows={page.rows} mayAnswer={mayDecide} />];
  }
  if (view === "out") {
    const page = await listTransfersOut(portal, query);
    return [page, <TransfersOutTable rows={page.rows} />];
  }
  if (view === "in" || view === "failed") {
    const page = await listTransfersIn(portal, view, query);
    return [page, <TransfersInTable rows={page.rows} />];
  }
  const page = await listRequests(portal, view, query);
  return [page, <RequestList requests={page.rows} mayDecide={mayDecide} />];
}

export default async function TransfersPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const mayDecide = can((await requireStaff("portal:read")).role, "domains:write");
  const query = await readQuery(searchParams);
  const [waiting, undecided] = await Promise.all([countWaiting(getPortal()), countUndecided(getPortal())]);
  const names = Object.keys(views) as View[];
  const view = names.find((name) => name === query.view) ?? (waiting > 0 ? "waiting" : "in");
  const [page, list] = await readView(view, pageQuery.parse(query), mayDecide);
  const [, title, explanation] = views[view];
  const unsentQuery = pageQuery.parse({ after: query.unsentAfter, before: query.unsentBefore });
  const unsent = view === "failed" ? await listRequests(getPortal(), "unsent", unsentQuery) : undefined;
  const failures = view === "failed" ? [] : await listLatestFailures(getPortal());

  return (
    <>
      <PageHeader
        title="Transfers"
        description="Domains on their way to us, and those that have left."
        actions={
          <>
            <ButtonLink href="/transfer" target="_blank">
              Open the public page
            </ButtonLink>
            {mayDecide && <ButtonLink href="/transfer-in">Transfer a domain in</ButtonLink>}
          </>
        }
      />
      {failures.length > 0 && (
        <Notice
          className="mb-4"
          tone="warning"
          title={`Approved, but not transferred: ${listNames(failures)}`}
          actions={
            <ButtonLink size="sm" href="/transfers?view=failed">
              See why
            </ButtonLink>
          }
        />
      )}
      <Tabs
        label="Kind of transfer"
        tabs={names.map((name) => ({
          label: views[name][0],
          href: href("/transfers", { view: name }),
          current: name === view,
          count: name === "waiting" ? waiting : name === "undecided" ? undecided : undefined,
        }))}
      />
      {unsent && unsent.rows.length > 0 && (
        <Card flush title="Stopped before it was sent to the registry" className="mb-4">
          <Paged
            page={unsent}
            noun="request"
            newestFirst
            link={({ after, before }) => href("/transfers", { view, unsentAfter: after, unsentBefore: before })}
            empty={null}
          >
            <RequestList requests={unsent.rows} mayDecide={false} />
          </Paged>
        </Card>
      )}
      <Card flush>
        <Paged
          page={page}
          noun={view === "waiting" || view === "declined" ? "request" : "transfer"}
          newestFirst={view !== "waiting" && view !== "undecided"}
          link={(changes) => href("/transfers", { view, ...changes })}
          empty={
            <EmptyState icon={ArrowLeftRight} title={title}>
              {explanation}
            </EmptyState>
          }
        >
          {list}
        </Paged>
      </Card>
      {view === "in" && <LiveRefresh seconds={5} />}
    </>
  );
}
