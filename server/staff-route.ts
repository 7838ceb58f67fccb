import "server-only";
import type { z } from "zod";
import type { Permission } from "@/lib/office/access/permissions";
import { explain, firstDetail, problemResponse } from "@/lib/platform/explain";
import { getPortal } from "./portal";
import { runUseCase, type UseCase } from "./run-use-case";

type Handler = (request: Request, context: { params: Promise<object> }) => Promise<Response>;

/** Makes a GET handler whose input is the query and the path's parameters. It answers JSON, or a Response as it is. */
export function staffRoute<Schema extends z.ZodType, Result>(
  permission: Permission,
  schema: Schema,
  useCase: UseCase<z.output<Schema>, Result>,
): Handler {
  return async (request, { params }) => {
    const input = { ...Object.fromEntries(new URL(request.url).searchParams), ...(await params) };
    try {
      const result = await runUseCase(permission, schema, useCase, input);
      return result instanceof Response ? result : Response.json(result, { headers: { "Cache-Control": "no-store" } });
    } catch (err) {
      const problem = explain(getPortal(), err);
      return problemResponse(problem, { detail: firstDetail(problem) });
    }
  };
}
