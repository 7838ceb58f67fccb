import "server-only";
import type { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import type { Failure } from "./outcome";
import { runUseCase, type UseCase } from "./run-use-case";

type Handler = (request: Request, context: { params: Promise<object> }) => Promise<Response>;

const statuses: Record<Failure["cause"], number> = {
  invalid: 400,
  signedOut: 401,
  forbidden: 403,
  unconfirmed: 403,
  refused: 422,
  unexpected: 500,
};

/** Makes a GET handler whose input is the query and the path's parameters. It answers JSON, or a Response as it is. */
export function staffRoute<Schema extends z.ZodType, Result>(
  permission: Permission,
  schema: Schema,
  useCase: UseCase<z.output<Schema>, Result>,
): Handler {
  return async (request, { params }) => {
    const input = { ...Object.fromEntries(new URL(request.url).searchParams), ...(await params) };
    const outcome = await runUseCase(permission, schema, useCase, input);
    const headers = { "Cache-Control": "no-store" };
    if (outcome.ok) {
      return outcome.result instanceof Response ? outcome.result : Response.json(outcome.result, { headers });
    }
    const status = statuses[outcome.cause];
    return Response.json(
      { status, detail: outcome.message },
      { status, headers: { ...headers, "Content-Type": "application/problem+json" } },
    );
  };
}
