import type { Metadata } from "next";
import type { ReactNode } from "react";
import { BrandedShell } from "@/components/public/branded-shell";
import { currentSite } from "./public-site";

export async function brandedMetadata(): Promise<Metadata> {
  const { name, logo } = await currentSite();
  const title = name || "Domains";
  return { title: { template: `%s · ${title}`, absolute: title }, ...(logo && { icons: logo }) };
}

/** A closed site shows no page. That guards nothing: a page that reads data, and every action, checks for itself. */
export async function BrandedLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  return <BrandedShell site={await currentSite()}>{children}</BrandedShell>;
}
