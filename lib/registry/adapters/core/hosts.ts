import { createHash } from "node:crypto";
import { incomplete, Refusal } from "@/lib/registry/adapters/faults";
import type { NameServer } from "@/lib/registry/model";
import { isTransient, isAuthentication } from "@/lib/registry/protocols/core";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Witness } from "@/lib/registry/writes";
import { keepCost } from "./costs";
import { codeOf, faultOfReply } from "./faults";
import { hooksOf } from "./link";
import { type Objects, readHost } from "./objects";

/**
 * The handle of a host with just this name and address. A host is never changed, since that would change every domain
 * that uses it, at any registrar: another address is another host.
 */
export async function findOrMakeHost(
  objects: Objects,
  server: NameServer,
  actionId: string,
  witness: Witness,
): Promise<string> {
  const { link } = objects;
  const { db, connectionId, client } = link;
  const key = { connectionId, name: server.host, address: server.addresses.join() };
  const where = { connectionId_name_address: key };
  const known = await db.coreHost.findUnique({ where });
  const held = known && (await objects.shared("host", known.handle));
  const shown = held && readHost(held);
  if (known && shown?.host === key.name && shown.addresses.join() === key.address) return known.handle;

  // The same at each try, so that a lost reply makes no second host.
  const id = `${actionId}-${createHash("sha256")
    .update(JSON.stringify([key, known?.handle]))
    .digest("hex")
    .slice(0, 8)}`;
  const fields = { "transaction-id": id, "domain-name": server.host, "ip-address": server.addresses };
  const { ok, payload } = await client.request("create host", fields, hooksOf(witness));
  if (!ok) {
    const [code, fault] = [codeOf(payload), faultOfReply(payload)];
    throw isTransient(code) || isAuthentication(code) ? new RegistryUnavailable(fault) : new Refusal(fault);
  }
  const handle = payload.get("handle");
  if (!handle) throw incomplete(server.host);
  await keepCost(link, id, payload);
  await db.coreHost.upsert({ where, create: { ...key, handle }, update: { handle } });
  return handle;
}
