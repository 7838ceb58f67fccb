import { createHash, timingSafeEqual } from "node:crypto";
import type { Platform } from "@/lib/platform/platform";
import { EXPOSITION_TYPE, type Metric, writeExposition } from "./exposition";
import { readMetrics } from "./read-metrics";

const digest = (text: string): Buffer => createHash("sha256").update(text).digest();

function answer(status: number, body: string, headers: Record<string, string> = {}): Response {
  return new Response(body, { status, headers: { "Cache-Control": "no-store", ...headers } });
}

/** As this process sees it. */
function diskMetrics({ disk }: Platform): Metric[] {
  const room = disk.room();
  const [free, full] = [room ? [{ value: room.freeBytes }] : [], [{ value: Number(disk.state() === "full") }]];
  return [
    { name: "rehita_disk_free_bytes", type: "gauge", help: "Space left for the embedded database.", samples: free },
    { name: "rehita_disk_full", type: "gauge", help: "Whether the database's disk is full.", samples: full },
  ];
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
    const metrics = [...(await readMetrics(platform)), ...diskMetrics(platform)];
    return answer(200, writeExposition(metrics), { "Content-Type": EXPOSITION_TYPE });
  } catch (err) {
    platform.log.warn({ err }, "The metrics could not be read");
    return answer(503, "The database cannot be read.\n");
  }
}
