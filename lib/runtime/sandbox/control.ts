import { readFile } from "node:fs/promises";
import { request } from "node:https";
import { json } from "node:stream/consumers";
import type { Platform } from "@/lib/platform/platform";
import { Problem } from "@/lib/platform/problem";
import { readSandboxConnections } from "@/lib/platform/sandbox";

/** Calls the sandbox's control API. */
export async function control(
  platform: Platform,
  method: "GET" | "POST" | "PUT",
  path: string,
  body?: object,
): Promise<unknown> {
  const { srs, control } = await readSandboxConnections(platform);
  const options = {
    method,
    ca: await readFile(srs.certificate),
    headers: { authorization: `Bearer ${control.token}`, "content-type": "application/json" },
    signal: AbortSignal.timeout(300_000),
  };
  return new Promise((resolve, reject) => {
    request(control.url.replace(/\/$/, "") + path, options, (response) => {
      json(response).then((answer) => {
        if ((response.statusCode ?? 500) < 300) resolve(answer);
        else reject(new Problem((answer as { message?: string }).message ?? "The sandbox refused that."));
      }, reject);
    })
      .on("error", (cause) => reject(new Problem("The sandbox is not answering. Start Rehita again.", { cause })))
      .end(body && JSON.stringify(body));
  });
}

/** Posts to it, and shows a refusal at this field of the form. */
export function controlAt(platform: Platform, field: string, path: string, body: object): Promise<unknown> {
  return control(platform, "POST", path, body).catch((error: unknown) => {
    throw error instanceof Problem ? new Problem(error.message, { field }) : error;
  });
}
