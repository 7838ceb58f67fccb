import { createHash, timingSafeEqual } from "node:crypto";
import type { Platform } from "@/lib/platform/platform";
import { EXPOSITION_TYPE, writeExposition } from "./exposition";
import { readMetrics } from "./read-metrics";

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function answer(status: number, body: string, headers: Record<string, string> = {}): Response {
  return new Response(body, { status, headers: { "Cache-Control": "no-store", ...headers } });
}

/** Answers a scrape that bears REHITA_METRICS_TOKEN. Without that setting there are no metrics to ask for. */
export async function serveMetrics(platform: Platform, authorization: string | null): Promise<Response> {
  const { metricsToken } = platform.config;
  if (!metricsToken) return answer(404, "Not found.\n");
  const given = /^Bearer +(.+)$/i.exec(authorization ?? "")?.[1] ?? "";
  if (!timingSafeEqual(digest(given), digest(metricsToken))) {
    return answer(401, "Send the metrics token as a bearer token.\n", { "WWW-Authenticate": "Bearer" });
  }
  try {
    return answer(200, writeExposition(await readMetrics(platform)), { "Content-Type": EXPOSITION_TYPE });
  } catch (err) {
    platform.log.warn({ err }, "The metrics could not be read");
    return answer(503, "The database cannot be read.\n");
  }
}
