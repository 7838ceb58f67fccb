import type { ReactNode } from "react";
import { SearchBox } from "@/components/bulk/search/search-box";
import { ConfirmIdentity } from "@/components/office/access/confirm-identity";
import { QueryProvider } from "@/components/runtime/shell/query-provider";
import { StaffShell } from "@/components/runtime/shell/staff-shell";
import { restoreHold } from "@/lib/platform/restore-hold";
import { isSandbox } from "@/lib/platform/sandbox";
import { fromDatabase, getPortal } from "@/server/portal";
import { requireStaff } from "@/server/require-staff";

export default async function StaffLayout({ children }: { children: ReactNode }): Promise<ReactNode> {
  const staff = await requireStaff("portal:read");
  const portal = getPortal();
  const sandbox = await isSandbox(portal);
  return (
    <QueryProvider>
      <StaffShell
        search={<SearchBox role={staff.role} sandbox={sandbox} />}
        staff={staff}
        onHold={Boolean(await fromDatabase(restoreHold))}
        sandboxDate={sandbox ? await portal.clock.now() : null}
      >
        {children}
      </StaffShell>
      <ConfirmIdentity />
    </QueryProvider>
  );
}
