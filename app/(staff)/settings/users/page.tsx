import type { Metadata } from "next";
import type { ReactNode } from "react";
import { SettingsPage } from "@/components/runtime/settings/settings-page";
import { AddUserDialog, InviteUserDialog, UserActions } from "@/components/runtime/settings/user-dialogs";
import { Badge } from "@/components/ui/badge";
import { Card } from "@/components/ui/card";
import { type Column, Table } from "@/components/ui/table";
import { whyNoLinks } from "@/lib/office/access/account-links";
import { listUsers, type UserRow } from "@/lib/office/access/manage-users";
import { roleNames } from "@/lib/office/access/roles";
import { listTokensByMaker } from "@/lib/office/tokens/tokens-by-maker";
import { getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export const metadata: Metadata = { title: "Users" };

export default async function UsersPage(): Promise<ReactNode> {
  const { id, role } = await requireStaff("settings:write");
  const noLinks = await whyNoLinks(getPortal());
  const tokens = await listTokensByMaker(getPortal());
  const columns: Column<UserRow>[] = [
    {
      header: "User",
      cell: (user) => (
        <div className="min-w-40 py-1 wrap-anywhere">
          <p className="font-medium">
            {user.name} {user.id === id && <Badge>You</Badge>} {user.disabled && <Badge tone="warning">Disabled</Badge>}
          </p>
          <p className="text-muted">{user.oneClick ? "One-click sign-in" : user.email}</p>
          <p className="sm:hidden">{roleNames[user.role]}</p>
          <p className="mt-1 flex flex-wrap gap-1 empty:hidden">
            {user.invited && <Badge tone="info">Invited</Badge>}
            {user.twoStep && <Badge tone="success">Two-step</Badge>}
            {user.singleSignOn && <Badge>Single sign-on</Badge>}
          </p>
        </div>
      ),
    },
    { header: "Role", from: "sm", cell: (user) => <span className="whitespace-nowrap">{roleNames[user.role]}</span> },
    {
      header: "Actions",
      hideHeader: true,
      cell: (user) => <UserActions user={user} self={user.id === id} tokens={tokens.get(user.id) ?? []} />,
    },
  ];
  return (
    <SettingsPage section="users" role={role}>
      <Card
        flush
        title="Users"
        description={noLinks ? `Invitations are off. ${noLinks}` : "Who can sign in, and what they can do."}
        actions={
          <>
            <AddUserDialog primary={Boolean(noLinks)} />
            {!noLinks && <InviteUserDialog />}
          </>
        }
      >
        <Table label="Users" columns={columns} rows={await listUsers(getPortal())} rowKey={(user) => user.id} />
      </Card>
    </SettingsPage>
  );
}
