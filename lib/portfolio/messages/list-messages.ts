import { z } from "zod";
import type { Message, MessageKind, Prisma } from "@/lib/platform/database";
import { type Listing, type Page, pageQuery, readPage } from "@/lib/platform/keyset";
import type { Platform } from "@/lib/platform/platform";
import { searchTerm } from "@/lib/platform/search-text";

export const messageKindLabels = {
  transferredAway: "Transferred away",
  autoRenewed: "Auto-renewed",
  cancelled: "Cancelled",
  released: "Released",
  locked: "Locked",
  unlocked: "Unlocked",
  newCode: "New UDAI",
  changed: "Changed",
  otherTool: "Another tool",
  transferAsked: "Transfer asked for",
  transfer: "Transfer",
  notice: "Notice",
  unknown: "Not understood",
  pending: "Not yet applied",
} as const satisfies Record<Exclude<MessageKind, "own">, string>;

export type ShownKind = keyof typeof messageKindLabels;

/** Read from a URL, so whatever makes no sense is dropped. */
export const messageListQuery = pageQuery.extend({
  view: z.enum(["attention", "routine", "handled", "all"]).catch("attention"),
  kind: z
    .enum(Object.keys(messageKindLabels) as ShownKind[])
    .optional()
    .catch(undefined),
  q: z.string().max(300).optional().catch(undefined),
});

type MessageListQuery = z.output<typeof messageListQuery>;

const shown = {
  id: true,
  at: true,
  kind: true,
  title: true,
  domainNames: true,
  needsPerson: true,
  readAt: true,
  handledAt: true,
  handledBy: true,
} as const;

export type MessageRow = Pick<Message, keyof typeof shown>;

export const unhandled = { needsPerson: true, handledAt: null } as const;

/** Leaves out the answers to our own writes, and a message in the moment between storing and applying it. */
export const inInbox = {
  OR: [{ kind: { notIn: ["own", "pending"] } }, { needsPerson: true }],
} satisfies Prisma.MessageWhereInput;

const views: Record<MessageListQuery["view"], Prisma.MessageWhereInput> = {
  attention: unhandled,
  routine: { needsPerson: false },
  handled: { handledAt: { not: null } },
  all: {},
};

export function messageFilter({ view, kind, q }: Omit<MessageListQuery, "after" | "before">): Prisma.MessageWhereInput {
  const term = searchTerm(q ?? "");
  return { AND: [inInbox, views[view], { kind, searchText: term ? { contains: term } : undefined }] };
}

/** Newest first. */
export function messageListing({ db }: Platform, query: MessageListQuery): Listing<MessageRow> {
  const where = messageFilter(query);
  return {
    sort: { field: "id", type: "number", descending: true },
    count: () => db.message.count({ where }),
    fetch: (seek) => db.message.findMany({ ...seek, select: shown, where: { AND: [where, seek.where] } }),
  };
}

export function listMessages(platform: Platform, query: MessageListQuery): Promise<Page<MessageRow>> {
  return readPage(query, messageListing(platform, query));
}

export interface InboxCounts {
  /** Those that need a person, and that nobody has opened. */
  unread: number;
  unhandled: number;
}

export async function countMessages({ db }: Platform): Promise<InboxCounts> {
  const { _count } = await db.message.aggregate({ where: unhandled, _count: { _all: true, readAt: true } });
  return { unread: _count._all - _count.readAt, unhandled: _count._all };
}
