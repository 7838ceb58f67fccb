import { redirect } from "next/navigation";
import { requireStaff } from "@/app/_server/require-staff";
import { settingsSections } from "@/components/runtime/settings/sections";
import { can } from "@/lib/office/access/permissions";

export default async function SettingsIndex(): Promise<never> {
  const { role } = await requireStaff("portal:read");
  redirect(`/settings/${settingsSections.find(({ permission }) => can(role, permission))?.slug ?? "account"}`);
}
