import { countMail } from "@/lib/office/mail/outbox";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { spellCount } from "@/lib/platform/spell-count";
import type { Portal } from "@/lib/registry/operations/portal";
import type { AttentionItem } from "./attention";

const path = "/settings/self-service";

function mails(count: number, one: string, several: string): string {
  return spellCount(count, `mail ${one}`, `mails ${several}`);
}

export async function selfServiceAttention(portal: Portal): Promise<AttentionItem[]> {
  const [{ failed, delayed }, { whyClosed }] = await Promise.all([countMail(portal), readPublicSite(portal)]);
  const items: (AttentionItem | false)[] = [
    failed > 0 && {
      id: "mailFailed",
      tone: "warning",
      title: mails(failed, "could not be sent", "could not be sent"),
      detail: "Rehita has stopped trying. Somebody has missed a reminder, a link or word of a change.",
      path,
    },
    delayed > 0 && {
      id: "mailDelayed",
      tone: "warning",
      title: mails(delayed, "is held up", "are held up"),
      detail: "The mail server has not taken everything. Rehita is still trying.",
      path,
    },
    whyClosed.length > 0 && {
      id: "siteClosed",
      tone: "info",
      title: "The registrants’ pages are closed, and no reminders go",
      detail: whyClosed.join(" "),
      path,
    },
  ];
  return items.filter((item) => item !== false);
}
