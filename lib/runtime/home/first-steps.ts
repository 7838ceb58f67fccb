import type { Permission } from "@/lib/office/access/permissions";
import { isSandbox } from "@/lib/platform/sandbox";
import type { Portal } from "@/lib/registry/operations/portal";

export interface FirstStep {
  title: string;
  detail: string;
  path: string;
  permission: Permission;
  done: boolean;
}

/** What a new live portal has still to do. Undefined in a sandbox, and once the first sync is done. */
export async function listFirstSteps(portal: Portal): Promise<FirstStep[] | undefined> {
  const { db } = portal;
  if (await isSandbox(portal)) return undefined;
  if (await db.syncRun.findFirst({ where: { job: { state: "done" }, reportOnly: false } })) return undefined;
  const [connections, answered, users] = await Promise.all([
    db.connection.count(),
    db.registrarAccount.count(),
    db.user.count({ where: { disabledAt: null } }),
  ]);
  const inConnections = { path: "/settings/connections", permission: "settings:write" } as const;
  return [
    {
      title: "Connect to the registry",
      detail: "You need its address and your account’s details. Upload your own key, or have one made.",
      ...inConnections,
      done: connections > 0,
    },
    {
      title: "Pass a connection test",
      detail: "If your key is new, first send the registry its public half or its certificate request.",
      ...inConnections,
      done: answered > 0,
    },
    {
      title: "Add your colleagues",
      detail: "Each gets their own account, so the audit log says who did what.",
      path: "/settings/users",
      permission: "settings:write",
      done: users > 1,
    },
    {
      title: "Run the first sync",
      detail: "It brings in your domains and handles, and proposes customers.",
      path: "/sync",
      permission: "portal:read",
      done: false,
    },
  ];
}
