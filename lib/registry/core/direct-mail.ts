import { receiveMail } from "@/lib/protocols/core";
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
  const tryPort = (port: number): ReturnType<typeof receiveMail> =>
    receiveMail({ host: LOOPBACK, port }, () => Promise.reject(new Error("Not yet")));
  const trial = await tryPort(settings.listen?.port ?? 0).catch(() => tryPort(0));
  await trial.close();
  const client = await openCoreClient(settings, credentials);
  try {
    await client.request("modify registrar", { handle: settings.registrarId, email: `portal+${trial.port}@localhost` });
  } finally {
    client.close();
  }
  return { host: LOOPBACK, port: trial.port };
}
