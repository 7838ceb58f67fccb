import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { brandedPageMetadata } from "@/app/_layout/branded-layout";
import { findTerms } from "@/lib/office/public-site/terms";
import type { SearchParams } from "@/lib/platform/href";
import { spellDate } from "@/lib/platform/spell-date";
import { getPortal } from "@/server/portal";
import { currentSite } from "@/server/public-site";

export const generateMetadata = brandedPageMetadata("Terms");

export default async function TermsPage({ searchParams }: { searchParams: SearchParams }): Promise<ReactNode> {
  const site = await currentSite();
  if (!site.open) return null;
  const terms = await findTerms(getPortal(), Number((await searchParams).version ?? site.terms.version));
  if (!terms) notFound();
  return (
    <>
      <div>
        <h1 className="text-2xl font-semibold tracking-tight">Terms</h1>
        <p className="mt-1 text-muted">
          Version {terms.version}, from {spellDate(terms.createdAt)}.{" "}
          {terms.version !== site.terms.version && (
            <a className="link" href="/terms">
              Read the current terms
            </a>
          )}
        </p>
      </div>
      <p className="wrap-anywhere whitespace-pre-wrap">{terms.text}</p>
    </>
  );
}
