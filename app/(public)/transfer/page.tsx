import type { Metadata } from "next";
import type { ReactNode } from "react";
import { getPortal } from "@/app/_server/portal";
import { currentSite } from "@/app/_server/public-site";
import { DomainsForm, UdaiHelp } from "@/components/transfers/public/domains-form";
import { StepHeading } from "@/components/transfers/public/step";
import { readQuery, type SearchParams } from "@/components/ui/href";
import { Notice } from "@/components/ui/notice";
import { statusPath } from "@/lib/transfers/request-status";
import { currentDraft, errorsAt } from "./current-draft";

export const metadata: Metadata = { title: "Bring your domain to us" };

export default async function TransferPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [site, draft, query] = await Promise.all([currentSite(), currentDraft(), readQuery(searchParams)]);
  const typed = draft?.typed.pairs.filter((pair, row) => row > 0 || pair.name || pair.udai).length;
  const pairs = typed && draft ? draft.typed.pairs : [{ name: query.domain?.slice(0, 253) ?? "", udai: "" }];
  return (
    <>
      <StepHeading step={1} title={`Bring your domain to ${site.name}`}>
        Moving is free and takes a few minutes. Your website and e-mail keep working as they do now.
      </StepHeading>
      {draft?.requestId && (
        <Notice title="We have your last request">
          <a className="link" href={statusPath(getPortal(), draft.requestId)}>
            See how it is going
          </a>
        </Notice>
      )}
      {query.lapsed !== undefined && (
        <Notice tone="warning" title="Please start again">
          We keep an unfinished form for less than a day, and only if your browser takes our cookie.
        </Notice>
      )}
      {query.limited !== undefined && (
        <Notice tone="danger" title="Too many attempts">
          There have been too many from your network. Try again in an hour.
        </Notice>
      )}
      <DomainsForm pairs={pairs} errors={errorsAt(draft, "domains")} />
      <UdaiHelp />
    </>
  );
}
