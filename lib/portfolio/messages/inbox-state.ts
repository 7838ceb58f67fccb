import type { Platform } from "@/lib/platform/platform";
import { countMessages, inInbox, type InboxCounts } from "./list-messages";

export const MESSAGES_ROUTINE = "messages";

/** Enough for a screen to tell that the inbox has changed. */
export interface InboxState extends InboxCounts {
  newestId: number | null;
  /** Why the queue could not be read, the last time that it was tried. */
  failure: string | null;
}

export async function readInboxState(platform: Platform): Promise<InboxState> {
  const { db } = platform;
  const [counts, newest, routine] = await Promise.all([
    countMessages(platform),
    db.message.findFirst({ where: inInbox, orderBy: { id: "desc" }, select: { id: true } }),
    db.routine.findUnique({ where: { name: MESSAGES_ROUTINE } }),
  ]);
  return { ...counts, newestId: newest?.id ?? null, failure: routine?.failure ?? null };
}
