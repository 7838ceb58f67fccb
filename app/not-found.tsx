import type { Metadata } from "next";
import { headers } from "next/headers";
import type { ReactNode } from "react";
import { BrandedShell } from "@/components/channels/public/branded-shell";
import { PageNotFound } from "@/components/runtime/shell/page-not-found";
import { ButtonLink } from "@/components/ui/button";
import { currentSite } from "@/server/public-site";
import { currentStaff } from "@/server/require-staff";
import { brandedPageMetadata } from "./_layout/branded-layout";

const TITLE = "No such page";

/** Only staff are led to the staff's side, and not from a registrant's address. */
async function isForStaff(): Promise<boolean> {
  const path = (await headers()).get("x-rehita-path") ?? "";
  return !/^\/(my|transfer|terms)([/?]|$)/.test(path) && (await currentStaff()) !== null;
}

export async function generateMetadata(): Promise<Metadata> {
  return (await isForStaff()) ? { title: TITLE } : brandedPageMetadata(TITLE)();
}

export default async function NotFound(): Promise<ReactNode> {
  if (await isForStaff()) {
    return (
      <main>
        <PageNotFound />
      </main>
    );
  }
  const site = await currentSite();
  return (
    <BrandedShell site={site} evenIfClosed>
      <PageNotFound wayOut={site.open && <ButtonLink href="/my">Go to my domains</ButtonLink>} />
    </BrandedShell>
  );
}
