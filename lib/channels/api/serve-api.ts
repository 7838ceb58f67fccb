import { can } from "@/lib/office/access/permissions";
import { roleNames } from "@/lib/office/access/roles";
import { explain, problemResponse } from "@/lib/platform/explain";
import { hasCode, Problem } from "@/lib/platform/problem";
import { restoreHold } from "@/lib/platform/restore-hold";
import { viewOperation } from "@/lib/registry/operations/operation-view";
import type { Portal } from "@/lib/registry/operations/portal";
import { takeIssuedCode } from "@/lib/registry/operations/take-issued-code";
import { admitCaller, type Caller } from "./admit-caller";
import { API_ROOT, describeApi } from "./openapi";
import { presentOperation } from "./present";
import { readInput } from "./read-input";
import type { Route } from "./route";
import { routes } from "./routes";
import { keyOf, keyReused, writeOnce } from "./write-once";

const patterns = routes.map((route) => ({
  route,
  pattern: new RegExp(`^${API_ROOT}${route.path.replace(/\{(\w+)\}/g, "(?<$1>[^/]+)")}$`),
}));

function decode(segment: string): string {
  try {
    return decodeURIComponent(segment);
  } catch {
    throw new Problem("The path is not percent-encoded UTF-8.", { code: "invalid" });
  }
}

function findRoute(method: string, pathname: string): { route: Route; parameters: object } {
  const here = patterns.filter(({ pattern }) => pattern.test(pathname));
  if (here.length === 0)
    throw new Problem(`There is no such route. See ${API_ROOT}/openapi.json.`, { code: "not-found" });
  const match = here.find(({ route }) => route.method === method);
  if (!match) {
    const Allow = here.map(({ route }) => route.method).join(", ");
    throw new Problem(`This route takes ${Allow}.`, { code: "wrong-method", headers: { Allow } });
  }
  const segments = Object.entries(match.pattern.exec(pathname)?.groups ?? {});
  return { route: match.route, parameters: Object.fromEntries(segments.map(([name, text]) => [name, decode(text)])) };
}

/** The operation as it stands now, which may be further on than when its key was first answered. */
async function answerOperation(portal: Portal, caller: Caller, route: Route, operationId: string): Promise<Response> {
  const view = viewOperation(await portal.db.operation.findUniqueOrThrow({ where: { id: operationId } }));
  const operation = await presentOperation(portal, view);
  const headers = { Location: `${API_ROOT}/operations/${operationId}` };
  if (view.state === "refused") {
    const detail = [view.fault?.message ?? "The registry refused this.", view.fault?.advice].filter(Boolean).join(" ");
    return problemResponse(new Problem(detail, { code: "operation-refused", headers }), operation);
  }
  if (route.showsUdai && view.hasCodeToShow) {
    const taken = await takeIssuedCode(portal, caller, { operationId }).catch((error: unknown) => {
      // A repeat of this request has just taken it.
      if (error instanceof Problem) return undefined;
      throw error;
    });
    Object.assign(operation, { udai: taken?.code, udaiWaiting: false });
  }
  return Response.json(operation, { status: view.open ? 202 : 200, headers });
}

async function answer(portal: Portal, request: Request): Promise<Response> {
  const method = request.method === "HEAD" ? "GET" : request.method;
  const { pathname } = new URL(request.url);
  if (method === "GET" && pathname === `${API_ROOT}/openapi.json`) return Response.json(describeApi());

  const caller = await admitCaller(portal, request);
  const { route, parameters } = findRoute(method, pathname);
  if (!can(caller.role, route.permission)) {
    throw new Problem(`A token with the ${roleNames[caller.role]} role cannot do this.`, { code: "forbidden" });
  }
  const input = { ...(await readInput(request, route)), ...parameters };
  if (!route.writes) {
    const hold = await restoreHold(portal.db);
    const headers = hold ? { "Rehita-Restored-From": hold.takenAt.toISOString() } : undefined;
    return Response.json(await route.prepare(input)(portal, caller), { headers });
  }

  const key = keyOf(request, caller);
  const written = await writeOnce(portal, caller, { route, key, input, work: route.prepare({ ...input, key }) });
  const response = written.operationId
    ? await answerOperation(portal, caller, route, written.operationId)
    : new Response(written.answer, { status: route.status, headers: { "Content-Type": "application/json" } });
  if (written.repeated) response.headers.set("Idempotent-Replayed", "true");
  return response;
}

const SEND_AGAIN = "A write may have gone through, so send it again with the same Idempotency-Key.";

/** Answers any request under /api/v1. The token and its role are checked before a byte of the body is read. */
export async function serveApi(portal: Portal, request: Request): Promise<Response> {
  const response = await answer(portal, request).catch((error: unknown) =>
    problemResponse(hasCode(error, "key-reused") ? keyReused() : explain(portal, error, SEND_AGAIN)),
  );
  response.headers.set("Cache-Control", "no-store");
  return response;
}
