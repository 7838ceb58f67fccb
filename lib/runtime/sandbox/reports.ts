// What an EPP registry offers in its own portal, since the protocol has neither.
import { z } from "zod";
import { asDownload } from "@/lib/platform/files/write-csv";
import type { Portal } from "@/lib/registry/operations/portal";
import { control } from "./control";

function download(report: unknown): Response {
  const { name, content } = z.object({ name: z.string(), content: z.string() }).parse(report);
  return asDownload(name, content);
}

export async function downloadDomainList(portal: Portal): Promise<Response> {
  return download(await control(portal, "GET", "/epp/domain-list"));
}

export async function downloadStatement(portal: Portal): Promise<Response> {
  return download(await control(portal, "POST", "/epp/statement", {}));
}
