import { type PublicSite, readPublicSite } from "@/lib/office/public-site/read-public-site";
import { isTooManyTries } from "@/lib/platform/abuse/limit";
import { byField, explain } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";
import type { Portal } from "@/lib/registry/operations/portal";
import { spendNewDraft } from "./allowances";
import {
  blankTyped,
  dropEarlierDrafts,
  type Fields,
  findDraft,
  saveDraft,
  type Stage,
  stages,
  startDraft,
  type TransferDraft,
} from "./draft";
import { changesOffers, enterDomains, sharesDomain } from "./enter-domains";
import { isCodeMailed, mailCode, orderMark, requireCode } from "./prove-email";
import { confirmedOrder, detailFields, readOrder } from "./read-order";
import { statusPath } from "./request-status";
import { tryRequestNow } from "./run-requests";
import { sendRequest } from "./send-request";
import { typedAgain } from "./try-again";

interface Visitor {
  /** From their cookie. */
  token: string | undefined;
  address: string;
}

interface Post {
  portal: Portal;
  site: PublicSite;
  address: string;
  draft: TransferDraft;
  form: Fields;
}

type Next = Stage | { requestId: string };

export function pathOf(stage: Stage): string {
  return stage === "domains" ? "/transfer" : `/transfer/${stage}`;
}

/** The stage asked for, or the earlier one that must be finished first. */
export function reachableStage(portal: Portal, site: PublicSite, draft: TransferDraft, wanted: Stage): Stage {
  const { typed } = draft;
  const order = confirmedOrder(typed);
  if (wanted === "domains" || typed.offers.length === 0) return "domains";
  if (wanted === "details" || !order) return "details";
  const mailed = isCodeMailed(portal, draft, order);
  // A repeat agrees to nothing new.
  if (!order.holder) return wanted === "code" && mailed ? "code" : "details";
  return wanted === "code" && mailed && typed.terms?.version === site.terms.version ? "code" : "terms";
}

async function mail({ portal, site, address, draft }: Post, again = false): Promise<Stage> {
  const order = confirmedOrder(draft.typed);
  if (!order) return "details";
  await mailCode(portal, { site, address, again }, draft, order);
  return "code";
}

/** Another tab may have changed the details since this form showed them. */
function requireOrderShown({ portal, draft, form }: Post): void {
  if (form.order === undefined || form.order === orderMark(portal, draft, confirmedOrder(draft.typed))) return;
  throw new Problem("This request was changed in another tab. Check it as it now stands, then go on.");
}

const handlers: Record<Stage, (post: Post) => Promise<Next>> = {
  domains: ({ portal, address, draft, form }) => enterDomains(portal, address, draft.typed, form),

  async details(post) {
    const { draft, form } = post;
    const { typed } = draft;
    for (const field of detailFields(typed)) typed.details[field] = form[field] ?? "";
    typed.detailsTouched = true;
    const read = readOrder(typed);
    typed.detailsConfirmed = "order" in read;
    if (form.back !== undefined) return "domains";
    if ("order" in read) return read.order.holder ? "terms" : mail(post);
    typed.errors = { stage: "details", fields: read.errors };
    return "details";
  },

  async terms(post) {
    const { portal, site, draft, form } = post;
    const { version } = site.terms;
    const sameTerms = form.version === String(version);
    const accepted = { version, acceptedAt: (await portal.clock.now()).toISOString() };
    draft.typed.terms = form.accept && sameTerms ? accepted : undefined;
    if (form.back !== undefined) return "details";
    requireOrderShown(post);
    if (draft.typed.terms) return mail(post);
    const why = sameTerms ? "Tick the box to accept the terms." : "The terms have just changed. Read them again.";
    throw new Problem(why, { field: "accept" });
  },

  async code(post) {
    const { portal, draft, form } = post;
    requireOrderShown(post);
    const order = confirmedOrder(draft.typed);
    if (!order || form.again !== undefined) return mail(post, true);
    await requireCode(portal, draft, order, form.code);
    return { requestId: await sendRequest(portal, post, draft, order) };
  },
};

/**
 * The draft that the first form goes on with. Other domains get a copy, so that a tab which is further on still has
 * the domains that it showed.
 */
async function draftForDomains(
  portal: Portal,
  { token, address }: Visitor,
  found: TransferDraft | undefined,
  form: Fields,
): Promise<TransferDraft> {
  const earlier = found?.requestId ? await typedAgain(portal, found) : found?.typed;
  // A form that was shown blank has nothing to do with the last draft, unless it is for the same domain.
  const typed = earlier && (form.draft !== "" || sharesDomain(earlier, form)) ? earlier : undefined;
  if (found && typed === found.typed && !changesOffers(found.typed, form)) return found;
  await spendNewDraft(portal, address);
  return startDraft(portal, token, typed ?? blankTyped());
}

/**
 * Takes one of the forms of /transfer, keeps all that was typed and whatever was wrong with it, and says which page
 * comes next. `token` is for the visitor's cookie.
 */
export async function postForm(
  portal: Portal,
  { token, address }: Visitor,
  form: Fields,
): Promise<{ path: string; token?: string }> {
  const site = await readPublicSite(portal);
  const stage = stages.find((each) => each === form.stage);
  if (!site.open || !stage) return { path: pathOf("domains") };

  let draft = await findDraft(portal, token, form.draft);
  if (stage === "domains") {
    try {
      draft = await draftForDomains(portal, { token, address }, draft, form);
    } catch (error) {
      if (isTooManyTries(error)) return { path: "/transfer?limited" };
      throw error;
    }
  }
  if (!draft) return { path: "/transfer?lapsed" };
  if (draft.requestId) return { path: statusPath(portal, draft.requestId), token: draft.token };

  let next: Next = reachableStage(portal, site, draft, stage);
  if (next !== stage) return { path: pathOf(next), token: draft.token };
  draft.typed.errors = undefined;
  try {
    next = await handlers[stage]({ portal, site, address, draft, form });
  } catch (err) {
    draft.typed.errors = { stage, fields: byField(explain(portal, err, "Try again.")) };
  }
  if (typeof next !== "string") {
    await dropEarlierDrafts(portal, draft);
    await tryRequestNow(portal, next.requestId);
    return { path: statusPath(portal, next.requestId), token: draft.token };
  }
  await saveDraft(portal, draft);
  const resent = form.again !== undefined && !draft.typed.errors;
  return { path: resent ? `${pathOf(next)}?resent` : pathOf(next), token: draft.token };
}
