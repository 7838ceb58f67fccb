import { redirect } from "next/navigation";
import { settingsSections } from "@/components/runtime/settings/sections";
import { can } from "@/lib/office/access/permissions";
import { requireStaff } from "@/server/require-staff";

export default async function SettingsIndex(): Promise<never> {
  const { role } = await requireStaff("portal:read");
  redirect(`/settings/${settingsSections.find(({ permission }) => can(role, permission))?.slug ?? "account"}`);
}
