import type { Metadata } from "next";
import type { ReactNode } from "react";
import { NoRegistry } from "@/components/portfolio/domains/no-registry";
import { RegistrarCards } from "@/components/runtime/settings/registrar-cards";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { can } from "@/lib/office/access/permissions";
import { listAccounts } from "@/lib/portfolio/registrar/list-accounts";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Registrar" };

export default async function RegistrarPage(): Promise<ReactNode> {
  const { role } = await requireStaff("portal:read");
  const accounts = await listAccounts(getPortal());
  return (
    <SettingsPage section="registrar" role={role}>
      {accounts.length === 0 && <NoRegistry />}
      {accounts.map((account) => (
        <RegistrarCards key={account.connectionId} account={account} editable={can(role, "settings:write")} />
      ))}
    </SettingsPage>
  );
}
