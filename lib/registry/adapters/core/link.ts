import type { Database } from "@/lib/platform/database";
import type * as core from "@/lib/registry/protocols/core";
import { RegistryUnavailable } from "@/lib/registry/registry";
import type { Witness } from "@/lib/registry/writes";
import { codeOf, faultOfFailure, faultOfReply } from "./faults";

/** Requests that one call keeps in flight. */
export const AT_ONCE = 8;

export interface Link {
  client: core.CoreClient;
  db: Database;
  connectionId: string;
  registrarId: string;
  unitCents: number;
}

export function hooksOf(witness: Witness | undefined): core.SendHooks {
  return { onRequest: (text) => witness?.sending({ text }), onReply: (text) => witness?.received({ text }) };
}

/** A success, or a failure with one of the `expected` codes. Anything else is RegistryUnavailable. */
export async function ask(
  { client }: Link,
  type: core.RequestType,
  fields: core.Fields,
  expected: string[] = [],
  witness?: Witness,
): Promise<core.Reply> {
  const reply = await client.request(type, fields, hooksOf(witness)).catch((failure: unknown) => {
    throw new RegistryUnavailable(faultOfFailure(failure));
  });
  if (reply.ok || expected.includes(codeOf(reply.payload))) return reply;
  throw new RegistryUnavailable(faultOfReply(reply.payload));
}

export const isOurs = ({ registrarId }: Link, object: core.Payload): boolean =>
  object.get("managing-registrar-id")?.toUpperCase() === registrarId;

/** From hundredths of a billing unit. */
export const inCents = ({ unitCents }: Link, hundredths: number): number => Math.round((hundredths * unitCents) / 100);
