import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { filesOf } from "@/lib/registry/setting-values";
import { setupFor } from "@/lib/registry/setups";
import { describeSealedKey, openCredentials, requireConnection } from "./require-connection";
import { stagedKeyInput } from "./rotate-key";

export const certificateInput = stagedKeyInput.extend({
  /** Base64, with commas between files. */
  certificate: z.string().default(""),
});

/** Puts the registry's answer to a certificate request beside its key: the staged one, or a new connection's own. */
export async function addCertificate(
  portal: Portal,
  actor: Actor,
  { connectionId, fingerprint, certificate }: z.output<typeof certificateInput>,
): Promise<void> {
  const { db, secrets, clock } = portal;
  const connection = await requireConnection(db, connectionId);
  const staged = (await db.stagedKey.findUnique({ where: { connectionId } }))?.sealedCredentials;
  const isStaged = staged && (await describeSealedKey(portal, connection, staged)).fingerprint === fingerprint;
  const sealed = isStaged ? staged : connection.sealedCredentials;
  const key = await describeSealedKey(portal, connection, sealed);
  const setup = setupFor(connection.protocol);
  const gone = (): Problem => new Problem("That key is no longer waiting for a certificate. Reload the page.");
  // A certificate that is in use is replaced only by a rotation, which tests the new one first.
  if (!setup.addCertificate || key.fingerprint !== fingerprint || !(isStaged || key.status === "requested"))
    throw gone();

  const credentials = setup.addCertificate(openCredentials(portal, sealed), filesOf(certificate), clock.real());
  const data = { sealedCredentials: secrets.seal(JSON.stringify(credentials)) };
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const { count } = isStaged
      ? await tx.stagedKey.updateMany({ where: { connectionId, sealedCredentials: sealed }, data })
      : await tx.connection.updateMany({
          where: { id: connectionId, sealedCredentials: sealed },
          data: { ...data, revision: { increment: 1 } },
        });
    if (count === 0) throw gone();
    if (!isStaged) {
      // These failed for want of the certificate.
      await tx.connectionCheck.deleteMany({ where: { connectionId } });
      await tx.zone.updateMany({ where: { connectionId }, data: { readFailure: null } });
    }
    const summary = `Added the certificate of the key ${fingerprint} for ${connection.name}`;
    await audit(tx, { at, actor, event: "connection.addCertificate", subject: `connection:${connectionId}`, summary });
  });
}
