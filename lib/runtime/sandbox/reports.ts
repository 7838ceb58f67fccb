// What an EPP registry offers in its own portal, since the protocol has neither.
import { z } from "zod";
import type { Portal } from "@/lib/registry/operations/portal";
import { control } from "./control";

function asDownload(report: unknown): Response {
  const { name, content } = z.object({ name: z.string(), content: z.string() }).parse(report);
  return new Response(content, {
    headers: {
      "Content-Type": "text/csv; charset=utf-8",
      "Content-Disposition": `attachment; filename="${name}"`,
      "Cache-Control": "no-store",
    },
  });
}

export async function downloadDomainList(portal: Portal): Promise<Response> {
  return asDownload(await control(portal, "GET", "/epp/domain-list"));
}

export async function downloadStatement(portal: Portal): Promise<Response> {
  return asDownload(await control(portal, "POST", "/epp/statement", {}));
}
