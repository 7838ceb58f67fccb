import type { Metadata } from "next";
import type { ReactNode } from "react";
import { BrandedShell } from "@/components/channels/public/branded-shell";
import { currentSite } from "@/server/public-site";

async function brandName(): Promise<string> {
  return (await currentSite()).name || "Domains";
}

export async function brandedMetadata(): Promise<Metadata> {
  const [title, { logo }] = [await brandName(), await currentSite()];
  return { title: { template: `%s · ${title}`, absolute: title }, ...(logo && { icons: logo }) };
}

/** A layout's template does not reach the page in its own folder, which would be titled "Rehita". */
export function brandedPageMetadata(title: string): () => Promise<Metadata> {
  return async () => ({ ...(await brandedMetadata()), title: { absolute: `${title} · ${await brandName()}` } });
}

/** A closed site shows no page. That guards nothing: a page that reads data, and every action, checks for itself. */
export async function BrandedLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return <BrandedShell site={await currentSite()}>{children}</BrandedShell>;
}
