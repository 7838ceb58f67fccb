import "server-only";
import { cookies } from "next/headers";
import { redirect } from "next/navigation";
import { findDraft, type Stage, type TransferDraft } from "@/lib/channels/transfer-page/draft";
import { pathOf, reachableStage } from "@/lib/channels/transfer-page/post-form";
import { statusPath } from "@/lib/channels/transfer-page/request-status";
import { ownCookie } from "@/server/own-cookie";
import { getPortal } from "./portal";
import { currentSite } from "./public-site";

export async function currentDraft(): Promise<TransferDraft | undefined> {
  if (!(await currentSite()).open) return undefined;
  return findDraft(getPortal(), (await cookies()).get(ownCookie("transfer").name)?.value);
}

/** The first line of each later page. It sends a visitor who is not there yet, or is past it, to where they are. */
export async function requireStage(stage: Stage): Promise<TransferDraft> {
  const portal = getPortal();
  const draft = await currentDraft();
  if (!draft) redirect(pathOf("domains"));
  if (draft.requestId) redirect(statusPath(portal, draft.requestId));
  const reached = reachableStage(portal, await currentSite(), draft, stage);
  if (reached !== stage) redirect(pathOf(reached));
  return draft;
}
