import type { Metadata } from "next";
import { notFound } from "next/navigation";
import type { ReactNode } from "react";
import { RequestProgress } from "@/components/channels/transfer-page/request-progress";
import { readRequestStatus } from "@/lib/channels/transfer-page/request-status";
import { getPortal } from "@/server/portal";
import { currentSite } from "@/server/public-site";

export const metadata: Metadata = { title: "Your transfer" };

export default async function StatusPage({ params }: { params: Promise<{ token: string }> }): Promise<ReactNode> {
  const [site, { token }] = await Promise.all([currentSite(), params]);
  const domains = site.open ? await readRequestStatus(getPortal(), token) : undefined;
  if (!domains) notFound();
  return <RequestProgress domains={domains} registrar={site.name} path={`/transfer/status/${token}`} />;
}
