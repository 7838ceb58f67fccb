import type { IncomingMessage, ServerResponse } from "node:http";
import { INERT_POLICY } from "@/lib/office/access/inert-policy";
import { problemResponse } from "@/lib/platform/explain";
import { Problem } from "@/lib/platform/problem";

/** No route has this address. */
const NO_SUCH_PAGE = "/no-such-page";

/** Next.js fails on an escape that it cannot decode, and PostgreSQL on a NUL, so neither may reach a route. */
function findFault(path: string): string | undefined {
  try {
    return decodeURIComponent(path).includes("\0") ? "The path holds a NUL character." : undefined;
  } catch {
    return "The path is not percent-encoded UTF-8.";
  }
}

/** Answers a program's request for a path that can name nothing, and says so. A browser's goes on, to the 404 page. */
export async function refuseBadPath(request: IncomingMessage, response: ServerResponse): Promise<boolean> {
  const [path = ""] = (request.url ?? "").split("?");
  const fault = findFault(path);
  if (!fault) return false;
  if (!path.startsWith("/api/")) {
    request.url = NO_SUCH_PAGE;
    return false;
  }
  const refusal = problemResponse(new Problem(fault, { code: "invalid" }));
  response.writeHead(refusal.status, {
    ...Object.fromEntries(refusal.headers),
    "Content-Security-Policy": INERT_POLICY,
    "X-Content-Type-Options": "nosniff",
  });
  response.end(await refusal.text());
  return true;
}
