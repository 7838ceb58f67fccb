import { tryPort } from "@/lib/platform/ports";
import { openCoreClient } from "./core-registry";
import type { CoreCredentials, CoreSettings } from "./settings";

const LOOPBACK = "127.0.0.1";

/**
 * For the sandbox, which has no mail server between it and us. It picks a free port, and asks for notifications at the
 * address that the sandbox delivers there. If that is refused they go to the sandbox's mailbox, and a read finds them out.
 */
export async function directSandboxMail(
  settings: CoreSettings,
  credentials: CoreCredentials,
): Promise<CoreSettings["listen"]> {
  // Never the last start's: a copy of this data folder may be running too, and would take our mail for its own.
  const port = await tryPort(0);
  const client = await openCoreClient(settings, credentials);
  try {
    await client.request("modify registrar", { handle: settings.registrarId, email: `portal+${port}@localhost` });
  } finally {
    client.close();
  }
  return { host: LOOPBACK, port };
}
