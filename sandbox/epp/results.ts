import type { ResponseDraft } from "@/lib/registry/protocols/epp";
import { type ObjectReason, type Reason, Refusal, spellRefusal } from "@/sandbox/engine/refusal";

/** A response before it has its transaction ids. Its code is 1000 unless it says otherwise. */
export type Reply = Partial<Omit<ResponseDraft, "serverTransactionId" | "clientTransactionId">>;

/** A refusal that belongs to EPP, and to none of the engine's rules. */
export class EppRefusal extends Error {
  override readonly name = "EppRefusal";

  constructor(
    readonly code: number,
    reason: string,
  ) {
    super(reason);
  }
}

const POLICY_ERROR = 2306;

/** Any other reason is a matter of policy. */
const reasonsByCode: Record<number, (Reason | ObjectReason)[]> = {
  2003: ["missing-field", "missing-contact", "too-few-addresses", "fee-not-agreed"],
  2004: ["term-not-offered", "fee-too-low"],
  2005: ["invalid-field", "malformed-idn", "not-ascii"],
  2106: ["already-the-sponsor", "transfer-in-grace"],
  2201: ["not-the-sponsor", "not-that-party", "not-a-registrar", "missing-role", "name-moderated"],
  2202: ["wrong-code"],
  2300: ["transfer-pending"],
  2301: ["no-transfer-pending"],
  2302: ["name-taken", "contact-taken", "host-taken"],
  2303: ["no-such-domain", "no-such-contact", "no-such-host", "no-parent-domain", "no-such-message"],
  2304: ["status-prohibits", "domain-locked", "domain-not-cancelled", "past-redemption", "no-restore-pending"],
  2305: ["object-in-use", "zone-in-use"],
};

const codeOf = new Map(
  Object.entries(reasonsByCode).flatMap(([code, reasons]) => reasons.map((reason) => [reason, Number(code)] as const)),
);

/** Only those that Fury is known to give. */
function ciraCodeOf({ reason, about }: Refusal): number | undefined {
  if (reason === "invalid-field" && about.field === "domainName") return 8001;
  return reason === "no-such-host" ? 6010 : reason === "no-such-domain" ? 8010 : undefined;
}

export const isRefusal = (error: unknown): error is Refusal | EppRefusal =>
  error instanceof Refusal || error instanceof EppRefusal;

export function replyOf(refusal: Refusal | EppRefusal): Reply {
  if (refusal instanceof EppRefusal) return { code: refusal.code, details: [{ reason: refusal.message }] };
  const reason = spellRefusal(refusal);
  return { code: codeOf.get(refusal.reason) ?? POLICY_ERROR, details: [{ reason, ciraCode: ciraCodeOf(refusal) }] };
}
