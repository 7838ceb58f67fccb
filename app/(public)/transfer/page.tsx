import type { ReactNode } from "react";
import { brandedPageMetadata } from "@/app/_layout/branded-layout";
import { CodeHelp, DomainsForm } from "@/components/channels/transfer-page/domains-form";
import { StepHeading } from "@/components/channels/transfer-page/step";
import { Notice } from "@/components/ui/notice";
import { statusPath } from "@/lib/channels/transfer-page/request-status";
import { typedAgain } from "@/lib/channels/transfer-page/try-again";
import { readQuery, type SearchParams } from "@/lib/platform/href";
import { hasCodes } from "@/lib/portfolio/domains/code-words";
import { hostIn } from "@/lib/registry/names/domain-name";
import type { ZonePolicy } from "@/lib/registry/zone-policy";
import { servedZones } from "@/lib/registry/zones/served-zones";
import { fromDatabase, getPortal } from "@/server/portal";
import { currentSite } from "@/server/public-site";
import { currentDraft } from "@/server/transfer-draft";

export const generateMetadata = brandedPageMetadata("Bring your domain to us");

export default async function TransferPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const [site, draft, query] = await Promise.all([currentSite(), currentDraft(), readQuery(searchParams)]);
  const again = draft && (await typedAgain(getPortal(), draft));
  const earlier = (again ?? draft?.typed)?.pairs ?? [];
  const asked = query.domain?.slice(0, 253) ?? "";
  // A link for another domain starts afresh.
  const resumes = earlier.some(({ name, udai }, row) =>
    asked ? hostIn(name) === hostIn(asked) : row > 0 || name || udai,
  );
  const pairs = resumes ? earlier : [{ name: asked, udai: "" }];
  const isAgain = resumes && again !== undefined;
  const policies = (await fromDatabase(servedZones))
    .map(({ policy }) => policy)
    .filter(({ transferCode }) => hasCodes(transferCode));
  const [main, ...others] = policies;
  const isSimple = ({ transfers }: ZonePolicy): boolean => transfers.waitDays + transfers.addsMonths === 0;
  const moving = others.every(isSimple) ? "Moving" : `Moving a .${main?.zone} name`;
  const cost =
    main && isSimple(main) ? `${moving} is free and takes a few minutes.` : "You will see any cost before you confirm.";
  const code = main?.transferCode ?? { label: "UDAI", validDays: 0 };
  return (
    <>
      <StepHeading step={1} title={`Bring your domain to ${site.name}`}>
        {cost} Your website and email keep working as they do now.
      </StepHeading>
      {isAgain && (
        <Notice title="Your details are still here">Enter the {code.label} again, and check each character.</Notice>
      )}
      {draft?.requestId && !isAgain && (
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
      {query.updated !== undefined && (
        <Notice tone="warning" title="Your last step was not sent">
          We updated this page while you had it open. Any earlier steps are kept, so please go on from here.
        </Notice>
      )}
      <DomainsForm
        draft={resumes || (!asked && draft?.typed.errors) ? draft : undefined}
        codeLabel={code.label}
        pairs={pairs}
      />
      <CodeHelp {...code} />
    </>
  );
}
