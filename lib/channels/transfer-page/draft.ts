// What a visitor has typed at /transfer. It is kept on the server, sealed, so that the pages need no script.
import type { Platform } from "@/lib/platform/platform";
import { hashToken, newToken } from "@/lib/platform/tokens";

/** With the tidying's own interval, still under a day. */
export const DRAFT_SECONDS = 23 * 3_600;
export const MAX_DOMAINS = 10;
/** How many drafts one browser can have open in its tabs. */
const MAX_DRAFTS = 10;

export const stages = ["domains", "details", "terms", "code"] as const;
export type Stage = (typeof stages)[number];

/** A posted form, or its errors, by field name. An error of the whole form is under "". */
export type Fields = Record<string, string | undefined>;

export interface Pair {
  name: string;
  udai: string;
}

/** A domain that may move, with all that its holder is shown. Instants are ISO text, and prices hold GST. */
export interface Offer extends Pair {
  unicodeName: string;
  /** We have a request with this very code already, so the registry was not asked. */
  repeat: boolean;
  holderName?: string;
  /** Why the registry may refuse it. */
  warning?: string;
  privacy: boolean;
  offersPrivacy: boolean;
  cancelled: boolean;
  expiresAt?: string;
  nameServers: string[];
  signed: boolean;
  /** With `until` when it has expired, so that restoring it renews it. */
  restoration?: { cents: number; until?: string };
  renewals: { termMonths: number; cents: number; until: string }[];
  yearlyCents?: number;
  /** The time that the transfer itself adds, and its price. */
  added?: { termMonths: number; cents: number };
  /** For how long the present provider may answer. */
  waitDays?: number;
  /** The code's name, where only the transfer itself will show whether it is right. */
  uncheckedCode?: string;
  /** The registry does not say who holds it, or whether it is private. */
  holderHidden?: boolean;
  /** The registry holds one name for its holder, and no organisation beside it. */
  oneName?: boolean;
}

export interface Typed {
  pairs: Pair[];
  /** Empty until every pair has passed. */
  offers: Offer[];
  /** Pairs that have passed, so that mending one does not ask about the others again. */
  passed: { offer: Offer; holder: Fields }[];
  /** The details form, first as the registry gave it and then as it was left. */
  details: Fields;
  /** The domain whose holder the details form began with, and that holder's name. */
  holderFrom?: { domain: string; name: string };
  /** The details form has been posted, so what it holds is the visitor's own. */
  detailsTouched?: boolean;
  detailsConfirmed: boolean;
  terms?: { version: number; acceptedAt: string };
  /** What was wrong with the last form. */
  errors?: { stage: Stage; fields: Fields };
}

export interface TransferDraft {
  id: string;
  /** For the cookie: its own token, and then those of the browser's other drafts. */
  token: string;
  typed: Typed;
  /** Set once it has been sent, and then nothing typed is left. */
  requestId: string | null;
  codeFor: string | null;
}

export function blankTyped(): Typed {
  return { pairs: [{ name: "", udai: "" }], offers: [], passed: [], details: {}, detailsConfirmed: false };
}

/** A cookie holds a token for each of a browser's drafts, with the last one used first. */
function tokensIn(cookie: string | undefined): string[] {
  return (cookie ?? "").split(".").filter(Boolean).slice(0, MAX_DRAFTS);
}

function cookieOf(token: string, cookie: string | undefined): string {
  return [...new Set([token, ...tokensIn(cookie)])].slice(0, MAX_DRAFTS).join(".");
}

/** The draft that a form names by its `id`, if it is this browser's, or else the last one used. */
export async function findDraft(
  platform: Platform,
  cookie: string | undefined,
  id?: string,
): Promise<TransferDraft | undefined> {
  const token = tokensIn(cookie).find((each) => !id || hashToken(each) === id);
  if (!token) return undefined;
  const { db, clock, secrets } = platform;
  const row = await db.transferDraft.findUnique({
    where: { id: hashToken(token), expiresAt: { gt: await clock.now() } },
  });
  if (!row) return undefined;
  const typed = row.sealedTyped ? (JSON.parse(secrets.open(row.sealedTyped)) as Typed) : blankTyped();
  return { id: row.id, token: cookieOf(token, cookie), typed, requestId: row.requestId, codeFor: row.codeFor };
}

export async function startDraft(
  { db, clock }: Platform,
  cookie: string | undefined,
  typed: Typed,
): Promise<TransferDraft> {
  const { token, tokenHash } = newToken();
  const expiresAt = new Date((await clock.now()).getTime() + DRAFT_SECONDS * 1_000);
  const { id } = await db.transferDraft.create({ data: { id: tokenHash, expiresAt } });
  return { id, token: cookieOf(token, cookie), typed, requestId: null, codeFor: null };
}

/** Once a draft is sent, its UDAIs must not stay in the earlier drafts that it grew from. */
export async function dropEarlierDrafts(platform: Platform, sent: TransferDraft): Promise<void> {
  const names = new Set(sent.typed.offers.map(({ name }) => name));
  for (const token of tokensIn(sent.token).slice(1)) {
    const other = await findDraft(platform, token);
    if (!other?.typed.passed.some(({ offer }) => names.has(offer.name))) continue;
    await platform.db.transferDraft.deleteMany({ where: { id: other.id, requestId: null } });
  }
}

/** A slow form must not put its UDAIs back into a draft that has been sent meanwhile. */
export async function saveDraft({ db, secrets }: Platform, { id, typed }: TransferDraft): Promise<void> {
  await db.transferDraft.updateMany({
    where: { id, requestId: null },
    data: { sealedTyped: secrets.seal(JSON.stringify(typed)) },
  });
}
