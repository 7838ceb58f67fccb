import type { ReactNode } from "react";
import { PageHeader } from "@/components/ui/page-header";
import { Tabs } from "@/components/ui/tabs";
import { can } from "@/lib/office/access/permissions";
import type { Role } from "@/lib/platform/database";
import { type SectionSlug, settingsSections } from "./sections";

export function SettingsPage(props: { section: SectionSlug; role: Role; children: ReactNode }): ReactNode {
  const tabs = settingsSections
    .filter(({ permission }) => can(props.role, permission))
    .map(({ slug, label }) => ({ label, href: `/settings/${slug}`, current: slug === props.section }));
  return (
    <>
      <PageHeader title="Settings" />
      <Tabs label="Settings" tabs={tabs} />
      <div className="space-y-4">{props.children}</div>
    </>
  );
}
