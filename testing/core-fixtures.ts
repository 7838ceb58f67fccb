import type { CoreClient } from "@/lib/registry/protocols/core";
import type { AccountName } from "@/sandbox/setup/accounts";
import { coreClientOf } from "./core";
import { test } from "./fixtures";

/** Like `test`, with one CORE connection that serves .test. `clients` speak CORE behind the portal's back. */
export const coreTest = test.extend<{ zones: string[]; clients: Record<AccountName, CoreClient> }>({
  zones: ({}, use) => use(["test"]),
  clients: async ({ sandbox: { connections } }, use) => {
    const clients = {
      registrar: await coreClientOf(connections, "registrar"),
      rival: await coreClientOf(connections, "rival"),
      registry: await coreClientOf(connections, "registry"),
    };
    await use(clients);
    for (const client of Object.values(clients)) client.close();
  },
});
