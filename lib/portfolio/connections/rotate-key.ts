import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Connection, Transaction } from "@/lib/platform/database";
import { Problem } from "@/lib/platform/problem";
import type { KeyFacts } from "@/lib/registry/connection-setup";
import type { Portal } from "@/lib/registry/operations/portal";
import { setupFor } from "@/lib/registry/setups";
import { noteProbe, probe, type Probe } from "./check-connection";
import { credentialsFrom, keyFields } from "./key-input";
import { connectionInput, describeSealedKey, openCredentials, requireConnection } from "./require-connection";

export const stagingInput = connectionInput.extend(keyFields);

/** It names the key that the admin was looking at, so that another admin's is never acted on. */
export const stagedKeyInput = connectionInput.extend({ fingerprint: z.string().max(100) });
export type StagedKeyInput = z.output<typeof stagedKeyInput>;

interface Staged {
  connection: Connection;
  sealed: string;
  key: KeyFacts;
}

const gone = (): Problem => new Problem("That key is no longer staged. Reload the page.");

export async function requireStagedKey(portal: Portal, { connectionId, fingerprint }: StagedKeyInput): Promise<Staged> {
  const connection = await requireConnection(portal.db, connectionId);
  const sealed = (await portal.db.stagedKey.findUnique({ where: { connectionId } }))?.sealedCredentials;
  const key = sealed ? await describeSealedKey(portal, connection, sealed) : undefined;
  if (!sealed || key?.fingerprint !== fingerprint) throw gone();
  return { connection, sealed, key };
}

async function unstage(tx: Transaction, { connection, sealed }: Staged): Promise<void> {
  const { count } = await tx.stagedKey.deleteMany({
    where: { connectionId: connection.id, sealedCredentials: sealed },
  });
  if (count === 0) throw gone();
}

/** Holds a new key beside the one in use, which goes on signing. */
export async function stageKey(
  portal: Portal,
  actor: Actor,
  input: z.output<typeof stagingInput>,
): Promise<{ fingerprint: string }> {
  const { db, secrets, clock } = portal;
  const { connectionId } = input;
  const connection = await requireConnection(db, connectionId);
  const credentials = await credentialsFrom(setupFor(connection.protocol), connection.settings, input, clock.real());
  const sealedCredentials = secrets.seal(JSON.stringify(credentials));
  const { fingerprint, publicHalf } = await describeSealedKey(portal, connection, sealedCredentials);
  // The same key with a later expiry is a rotation like any other.
  if (publicHalf === (await describeSealedKey(portal, connection, connection.sealedCredentials)).publicHalf) {
    throw new Problem("This is the key that is already in use.", { field: "keyFile" });
  }
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const { count } = await tx.stagedKey.createMany({
      data: { connectionId, sealedCredentials },
      skipDuplicates: true,
    });
    // The registry may already have been sent the other one.
    if (count === 0) throw new Problem("A key is already staged. Switch to it, or discard it, first.");
    const summary = `Staged the key ${fingerprint} for ${connection.name}`;
    await audit(tx, { at, actor, event: "connection.stageKey", subject: `connection:${connectionId}`, summary });
  });
  return { fingerprint };
}

export async function discardStagedKey(portal: Portal, actor: Actor, input: StagedKeyInput): Promise<void> {
  const staged = await requireStagedKey(portal, input);
  const at = await portal.clock.now();
  await portal.db.$transaction(async (tx) => {
    await unstage(tx, staged);
    const summary = `Discarded the staged key ${input.fingerprint} for ${staged.connection.name}`;
    await audit(tx, {
      at,
      actor,
      event: "connection.discardKey",
      subject: `connection:${input.connectionId}`,
      summary,
    });
  });
}

/** Tries the staged key on a client of its own. Only if the registry accepts it does it replace the key in use. */
export async function switchToStagedKey(portal: Portal, actor: Actor, input: StagedKeyInput): Promise<Probe> {
  const staged = await requireStagedKey(portal, input);
  const { connection } = staged;
  // The password may have been changed since the key was staged.
  const secrets = setupFor(connection.protocol).readSecrets?.(
    {},
    openCredentials(portal, connection.sealedCredentials),
  );
  const sealed = portal.secrets.seal(JSON.stringify({ ...openCredentials(portal, staged.sealed), ...secrets }));
  const found = await probe(portal, connection, sealed);
  if (!found.ok) return found;

  const old = await describeSealedKey(portal, connection, connection.sealedCredentials);
  const at = await portal.clock.now();
  await portal.db.$transaction(async (tx) => {
    await unstage(tx, staged);
    const { count } = await tx.connection.updateMany({
      where: { id: connection.id, revision: connection.revision },
      data: { sealedCredentials: sealed, revision: { increment: 1 } },
    });
    if (count === 0) throw new Problem("The connection was changed during the test. Try again.");
    await audit(tx, {
      at,
      actor,
      event: "connection.switchKey",
      subject: `connection:${connection.id}`,
      summary: `Switched ${connection.name} to a new key`,
      changes: [{ field: "Our key", before: old.fingerprint, after: input.fingerprint }],
    });
  });
  await noteProbe(portal, connection.id, portal.clock.real(), found);
  return found;
}
