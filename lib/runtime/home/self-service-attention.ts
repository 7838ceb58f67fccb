import { countMail } from "@/lib/office/mail/outbox";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import type { Portal } from "@/lib/registry/operations/portal";
import { type AttentionItem, counted } from "./attention";

const path = "/settings/self-service";

export async function selfServiceAttention(portal: Portal): Promise<AttentionItem[]> {
  const [{ failed, delayed }, { whyClosed }] = await Promise.all([countMail(portal), readPublicSite(portal)]);
  const closed: AttentionItem = {
    id: "siteClosed",
    tone: "info",
    title: "The registrants’ pages are closed, and no reminders go",
    detail: whyClosed.join(" "),
    path,
  };
  return [
    ...counted(failed, {
      id: "mailFailed",
      tone: "warning",
      title: ["mail could not be sent", "mails could not be sent"],
      detail: "Rehita has stopped trying. Somebody has missed a reminder, a link or word of a change.",
      path,
    }),
    ...counted(delayed, {
      id: "mailDelayed",
      tone: "warning",
      title: ["mail is held up", "mails are held up"],
      detail: "The mail server has not taken everything. Rehita is still trying.",
      path,
    }),
    ...(whyClosed.length > 0 ? [closed] : []),
  ];
}
