import { DAY_MS } from "@/lib/platform/calendar";
import type { Evidence, Operation, Transaction } from "@/lib/platform/database";
import type { Platform } from "@/lib/platform/platform";
import { hideSecrets } from "@/lib/registry/registries";
import type { SignedText, Witness } from "@/lib/registry/writes";

/** A transfer code is good for this long, so no stored text needs it after. */
export const CODE_KEPT_DAYS = 30;

export interface EvidenceView {
  id: string;
  purpose: "write" | "enquiry";
  at: Date;
  request: SignedText;
  reply: SignedText | undefined;
  /** How many operations shared the request. */
  operations: number;
  /** Its codes are gone from storage too, so its signatures can no longer be verified. */
  scrubbed: boolean;
}

function holdsCode({ text }: SignedText): boolean {
  return hideSecrets(text) !== text;
}

function witness(
  platform: Platform,
  purpose: EvidenceView["purpose"],
  operations: Operation[],
  alongside?: (tx: Transaction, now: Date) => Promise<void>,
): Witness {
  let id: string | undefined;
  return {
    async sending(request) {
      const now = await platform.clock.now();
      await platform.db.$transaction(async (tx) => {
        await alongside?.(tx, now);
        ({ id } = await tx.evidence.create({
          select: { id: true },
          data: {
            purpose,
            sealedRequest: platform.secrets.seal(JSON.stringify(request)),
            holdsCode: holdsCode(request),
            createdAt: now,
            operations: { createMany: { data: operations.map((operation) => ({ operationId: operation.id })) } },
          },
        }));
      });
    },
    async received(reply) {
      await platform.db.evidence.update({
        where: { id },
        select: { id: true },
        data: { sealedReply: platform.secrets.seal(JSON.stringify(reply)), holdsCode: holdsCode(reply) || undefined },
      });
    },
    async note(progress) {
      await platform.db.$executeRaw`
        UPDATE "Operation" SET progress = coalesce(progress, '{}') || ${JSON.stringify(progress)}::jsonb
        WHERE id = ANY(${operations.map((operation) => operation.id)}::uuid[])`;
    },
  };
}

/** Marks the writes as sent, with the request, before a byte leaves. */
export function witnessWrites(platform: Platform, claim: string, operations: Operation[]): Witness {
  return witness(platform, "write", operations, async (tx, now) => {
    const marked = await tx.$executeRaw`
      UPDATE "Operation" SET state = 'sent', "sentAt" = coalesce("sentAt", ${now})
      WHERE claim = ${claim}::uuid AND id = ANY(${operations.map(({ id }) => id)}::uuid[])`;
    if (marked !== operations.length) throw new Error("The claim lapsed before the request could be sent");
  });
}

export function witnessEnquiry(platform: Platform, operation: Operation): Witness {
  const enquiry = witness(platform, "enquiry", [operation]);
  if (operation.state !== "pending") return enquiry;
  // One that is pending is asked about each minute, perhaps for days, so each look replaces the one before.
  const earlier = { purpose: "enquiry", operations: { some: { operationId: operation.id } } };
  let cleared: Promise<unknown> | undefined;
  return {
    ...enquiry,
    async sending(request) {
      await (cleared ??= platform.db.evidence.deleteMany({ where: earlier }));
      await enquiry.sending(request);
    },
  };
}

function openHidden({ secrets }: Platform, row: Evidence): Pick<EvidenceView, "request" | "reply"> {
  const open = (sealed: string): SignedText => JSON.parse(secrets.open(sealed)) as SignedText;
  const request = open(row.sealedRequest);
  const reply = row.sealedReply ? open(row.sealedReply) : undefined;
  return {
    request: { ...request, text: hideSecrets(request.text) },
    reply: reply && { ...reply, text: hideSecrets(reply.text, request.text) },
  };
}

/** An operation's latest exchanges, oldest first, with their secrets hidden. */
export async function readEvidence(platform: Platform, operationId: string): Promise<EvidenceView[]> {
  const rows = await platform.db.evidence.findMany({
    where: { operations: { some: { operationId } } },
    include: { _count: { select: { operations: true } } },
    orderBy: [{ createdAt: "desc" }, { id: "desc" }],
    take: 20,
  });
  return rows.reverse().map((row) => ({
    id: row.id,
    purpose: row.purpose === "enquiry" ? "enquiry" : "write",
    at: row.createdAt,
    ...openHidden(platform, row),
    operations: row._count.operations,
    scrubbed: row.scrubbed,
  }));
}

/** Takes transfer codes out of everything in the journal that is old enough. */
export async function scrubOldCodes(platform: Platform): Promise<void> {
  const { db, secrets } = platform;
  const before = new Date((await platform.clock.now()).getTime() - CODE_KEPT_DAYS * DAY_MS);

  await db.operation.updateMany({
    where: { sealedIssued: { not: null }, settledAt: { lt: before } },
    data: { sealedIssued: null },
  });
  await db.operation.updateMany({
    where: { sealedCode: { not: null }, createdAt: { lt: before } },
    data: { sealedCode: null },
  });
  for (;;) {
    const rows = await db.evidence.findMany({ where: { holdsCode: true, createdAt: { lt: before } }, take: 100 });
    if (rows.length === 0) return;
    for (const row of rows) {
      const { request, reply } = openHidden(platform, row);
      await db.evidence.update({
        where: { id: row.id },
        select: { id: true },
        data: {
          sealedRequest: secrets.seal(JSON.stringify(request)),
          sealedReply: reply && secrets.seal(JSON.stringify(reply)),
          holdsCode: false,
          scrubbed: true,
        },
      });
    }
  }
}
