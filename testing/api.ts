import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { answers } from "@/lib/channels/api/answers";
import { routes } from "@/lib/channels/api/routes";
import { serveApi } from "@/lib/channels/api/serve-api";
import { createToken, newTokenInput } from "@/lib/office/tokens/manage-tokens";
import type { Role } from "@/lib/platform/database";
import type { Portal } from "@/lib/registry/operations/portal";
import { staff } from "./fixtures";

/** A shop with a token. Every answer that it gets is checked against the schema that is published for it. */
export async function openShop(portal: Portal, role: Role = "admin", details = {}) {
  const { id, token } = await createToken(portal, staff, newTokenInput.parse({ name: "Shop", role, ...details }));

  async function send(method: string, path: string, body?: unknown, key: string | null = randomUUID()) {
    const isRaw = typeof body === "string" || body instanceof Uint8Array || body instanceof ReadableStream;
    const request = new Request(`http://portal.test/api/v1${path}`, {
      method,
      headers: { Authorization: `Bearer ${token}`, ...(key !== null && { "Idempotency-Key": key }) },
      body: isRaw ? body : JSON.stringify(body),
      duplex: "half",
    } as RequestInit);
    const response = await serveApi(shop.portal, request);
    const { status, headers, ok } = response;
    const answer = await response.json();

    const pattern = (template: string) => new RegExp(`^${template.replace(/\{\w+\}/g, "[^/]+")}(\\?|$)`);
    const route = routes.find((one) => one.method === method && pattern(one.path).test(path));
    const failure = answer.id ? answers.Problem.extend(answers.Operation.shape) : answers.Problem;
    expect((ok ? answers[route!.answer] : failure).parse(answer)).toEqual(answer);
    expect(headers.get("content-type")).toBe(ok ? "application/json" : "application/problem+json");
    return { status, headers, body: answer };
  }

  const shop = {
    /** Change it to take the token to a restored copy. */
    portal,
    id,
    token,
    send,
    get: (path: string) => send("GET", path),
    post: (path: string, body?: unknown, key?: string | null) => send("POST", path, body, key),
  };
  return shop;
}
