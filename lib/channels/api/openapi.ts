import { z } from "zod";
import { can } from "@/lib/office/access/permissions";
import { roles } from "@/lib/office/access/roles";
import { type AnswerName, answers } from "./answers";
import type { Route } from "./route";
import { routeGroups } from "./routes";

export const API_ROOT = "/api/v1";

const addressOf = (name: string): string => `#/components/schemas/${name}`;
const schemaOf = (name: AnswerName): object => ({ $ref: addressOf(name) });
const json = (schema: object): object => ({ "application/json": { schema } });

function problem(description: string, schema = schemaOf("Problem")): object {
  return { description, content: { "application/problem+json": { schema } } };
}

function describeSchemas(): object {
  const registry = z.registry<{ id: string }>();
  for (const [id, schema] of Object.entries(answers)) registry.add(schema, { id });
  // As input, an object allows fields that it does not name, which leaves room to add some.
  const { schemas } = z.toJSONSchema(registry, { io: "input", uri: addressOf });
  for (const schema of Object.values(schemas)) {
    delete schema.$id;
    delete schema.$schema;
  }
  return schemas;
}

function describeResponses({ answer, status, writes }: Route): object {
  const content = json(schemaOf(answer));
  const refused = { anyOf: [{ allOf: [schemaOf("Problem"), schemaOf("Operation")] }, schemaOf("Problem")] };
  return {
    [status]: { description: "Done.", content },
    ...(answer === "Operation" &&
      writes && {
        202: { description: "Kept, and still open. Follow its Location.", content },
        422: problem("Refused. If it had become an operation, that operation's fields are here too.", refused),
      }),
    429: {
      ...problem("The token is over its rate limit."),
      headers: { "Retry-After": { description: "Seconds.", schema: { type: "integer" } } },
    },
    default: problem("It failed, and `type` says how."),
  };
}

function describeRoute(route: Route, tag: string): object {
  const { properties = {}, required = [] } = route.fields;
  const fields = Object.entries(properties);
  const inQuery = route.method === "GET" ? fields : [];
  return {
    operationId: route.name,
    tags: [tag],
    summary: route.summary,
    description: route.description,
    "x-roles": roles.filter((role) => can(role, route.permission)),
    parameters: [
      ...route.parameters.map((name) => ({ name, in: "path", required: true, schema: { type: "string" } })),
      ...inQuery.map(([name, schema]) => ({ name, in: "query", required: required.includes(name), schema })),
      ...(route.writes ? [{ $ref: "#/components/parameters/IdempotencyKey" }] : []),
    ],
    requestBody:
      fields.length > inQuery.length ? { required: required.length > 0, content: json(route.fields) } : undefined,
    responses: describeResponses(route),
  };
}

/** The OpenAPI 3.1 document, from the table that serves the routes. */
export function describeApi(): object {
  const paths: Record<string, Record<string, object>> = {};
  for (const [tag, routes] of Object.entries(routeGroups)) {
    for (const route of routes) (paths[route.path] ??= {})[route.method.toLowerCase()] = describeRoute(route, tag);
  }
  return {
    openapi: "3.1.0",
    info: {
      title: "Rehita",
      version: "1",
      description: "A name is taken in any spelling, and given in its xn-- form. Amounts are New Zealand cents.",
    },
    servers: [{ url: API_ROOT }],
    security: [{ token: [] }],
    tags: Object.keys(routeGroups).map((name) => ({ name })),
    paths,
    components: {
      schemas: describeSchemas(),
      securitySchemes: { token: { type: "http", scheme: "bearer", description: "From `rehita token create`." } },
      parameters: {
        IdempotencyKey: {
          name: "Idempotency-Key",
          in: "header",
          description: "Makes the request safe to send again. Give each write its own.",
          schema: { type: "string", minLength: 1, maxLength: 255 },
        },
      },
    },
  };
}
