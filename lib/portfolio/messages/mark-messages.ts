import { z } from "zod";
import { type Actor, audit } from "@/lib/platform/audit";
import type { Prisma } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { messageId } from "./get-message";
import { messageFilter, messageListQuery, unhandled } from "./list-messages";

export const readInput = z.object({ id: messageId, read: z.boolean() });

export async function markRead(
  { db, clock }: Platform,
  _actor: Actor,
  { id, read }: z.output<typeof readInput>,
): Promise<void> {
  await db.message.updateMany({ where: { id }, data: { readAt: read ? await clock.now() : null } });
}

async function setHandled(
  { db, clock }: Platform,
  actor: Actor,
  where: Prisma.MessageWhereInput,
  handled: boolean,
): Promise<void> {
  const at = await clock.now();
  await db.$transaction(async (tx) => {
    const marked = await tx.message.updateManyAndReturn({
      where: { AND: [where, handled ? unhandled : { handledAt: { not: null } }] },
      data: handled ? { readAt: at, handledAt: at, handledBy: actor.name } : { handledAt: null, handledBy: null },
      select: { title: true, domainNames: true, connectionId: true },
    });
    const [first] = marked;
    if (!first) return;
    const [name, ...others] = marked.length === 1 ? first.domainNames : [];
    const what = marked.length === 1 ? `the message “${first.title}”` : `${marked.length} messages`;
    await audit(tx, {
      at,
      actor,
      event: handled ? "message.handle" : "message.reopen",
      subject: name && others.length === 0 ? `domain:${name}` : `connection:${first.connectionId}`,
      summary: `Marked ${what} as ${handled ? "handled" : "not handled"}`,
    });
  });
}

export const handledInput = z.object({ id: messageId, handled: z.boolean() });

export function markHandled(platform: Platform, actor: Actor, input: z.output<typeof handledInput>): Promise<void> {
  return setHandled(platform, actor, { id: input.id }, input.handled);
}

/** `upTo` is the newest message that the person could see, so one that arrives meanwhile is left alone. */
export const allHandledInput = messageListQuery.pick({ kind: true, q: true }).extend({ upTo: messageId });

export function markAllHandled(
  platform: Platform,
  actor: Actor,
  { upTo, ...filter }: z.output<typeof allHandledInput>,
): Promise<void> {
  return setHandled(platform, actor, { ...messageFilter({ ...filter, view: "attention" }), id: { lte: upTo } }, true);
}
