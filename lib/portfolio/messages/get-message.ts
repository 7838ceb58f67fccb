import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Message } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { unicodeOf } from "@/lib/registry/names/domain-name";
import { hideSecrets } from "@/lib/registry/registries";
import { inInbox, type MessageRow } from "./list-messages";
import { messageItem, type MessageItem } from "./message-item";

export const messageId = z.coerce.number("There is no such message.").pipe(z.int32("There is no such message."));

interface MessageDetail extends MessageRow, Pick<Message, "receivedAt" | "acknowledgedAt" | "ackFailure" | "failure"> {
  items: MessageItem[];
  /** With its secrets hidden. */
  text: string;
  /** The domains whose new UDAI can still be shown. */
  codesFor: string[];
}

function codesOf({ secrets }: Platform, message: Pick<Message, "sealedCodes"> | null): Map<string, string> {
  if (!message?.sealedCodes) return new Map();
  return new Map(Object.entries(JSON.parse(secrets.open(message.sealedCodes)) as Record<string, string>));
}

export async function getMessage(platform: Platform, given: unknown): Promise<MessageDetail | undefined> {
  const id = messageId.safeParse(given).data;
  const message = id === undefined ? null : await platform.db.message.findFirst({ where: { id, ...inInbox } });
  if (!message) return undefined;
  const { at, kind, title, domainNames, needsPerson, readAt, handledAt, handledBy } = message;
  const { receivedAt, acknowledgedAt, ackFailure, failure } = message;
  return {
    ...{ id: message.id, at, kind, title, domainNames, needsPerson, readAt, handledAt, handledBy },
    ...{ receivedAt, acknowledgedAt, ackFailure, failure },
    items: messageItem.array().parse(message.items),
    text: hideSecrets(platform.secrets.open(message.sealedText)),
    codesFor: [...codesOf(platform, message).keys()],
  };
}

export const messageCodeInput = z.object({ id: messageId, name: z.string().max(255) });

/** Gives a UDAI that came in a message, and records who saw it. */
export async function revealMessageCode(
  platform: Platform,
  actor: Actor,
  { id, name }: z.output<typeof messageCodeInput>,
): Promise<{ code: string }> {
  const { db, clock } = platform;
  const code = codesOf(platform, await db.message.findUnique({ where: { id } })).get(name);
  if (!code) throw new Problem("This UDAI is no longer kept. Issue a new one from the domain’s page.");
  const summary = `Saw the UDAI for ${unicodeOf(name)} in a message`;
  await audit(db, { at: await clock.now(), actor, event: "message.showCode", subject: `domain:${name}`, summary });
  return { code };
}
