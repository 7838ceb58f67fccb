import { createHash, timingSafeEqual } from "node:crypto";
import type { IncomingMessage, ServerResponse } from "node:http";
import { z } from "zod";
import { Problem } from "@/lib/platform/problem";
import { findForbidden } from "@/lib/registry/protocols/xml";
import type { Calendar, Engine } from "@/sandbox/engine/engine";
import { listFiles, loadFile } from "@/sandbox/engine/files/store";
import { serverStatuses } from "@/sandbox/engine/model";
import { Refusal, spellRefusal } from "@/sandbox/engine/refusal";
import type { Transaction } from "@/sandbox/engine/transaction";
import { type Limits, limitsSchema } from "@/sandbox/epp/limits";
import { findMail } from "@/sandbox/mail/mailbox";
import { readBody } from "@/sandbox/setup/https";
import { issueCertificate, type Issuer } from "@/sandbox/setup/issuer";
import { adjustmentSchema, adjustOurAccount, misbill, misbillingSchema } from "./account-desk";
import { NotFound } from "./act-as";
import { addRegistrarKey } from "./add-key";
import { statementSchema, writeDomainList, writeStatement } from "./epp-reports";
import { faultsSchema, type FaultSwitches } from "./faults";
import type { RateLimit } from "./rate-limit";
import { issueCodeAsRegistry, lockAsRegistry, setStatusesAsRegistry } from "./registry-desk";
import { listRivalDomains, registerAtRival, rivalAnswers, rivalTakes } from "./rival";
import { openUnpublishedZone } from "./unpublished-zone";

const MAX_BODY_BYTES = 100_000;
const MAX_DAYS_BACK = 3650;
const MAX_DAYS_AHEAD = 36_500;

interface ControlOptions {
  engine: Engine;
  faults: FaultSwitches;
  rateLimit: RateLimit;
  /** Changed in place. */
  eppLimits: Limits;
  issuer: Issuer;
  token: string;
}

type Route = (body: unknown) => Promise<unknown>;

const text = z
  .string()
  .min(1)
  .refine((value) => !findForbidden(value), "has a control character");
const named = z.strictObject({ name: text });
const newRivalDomain = named.extend({
  termMonths: z.int(),
  registrant: z.strictObject({ name: text, email: text }),
  cancelled: z.boolean().optional(),
  ageDays: z.int().min(0).max(MAX_DAYS_BACK).optional(),
});

const statusList = z.array(z.enum(serverStatuses)).default([]);
const statusChange = named.extend({ add: statusList, remove: statusList, reason: text.max(500).optional() });

function routesOf({ engine, faults, rateLimit, eppLimits, issuer }: ControlOptions): Map<string, Route> {
  const stateAt = (calendar: Calendar): object => ({
    ...calendar,
    faults: faults.current,
    rateLimited: rateLimit.enabled,
    heldReplies: faults.heldReplies,
  });
  const state = (): Promise<object> => engine.run(async (_tx, calendar) => stateAt(calendar));
  const taking =
    <Input>(schema: z.ZodType<Input>, run: (input: Input) => Promise<unknown>): Route =>
    (body) =>
      run(schema.parse(body));
  const inEngine = <Input>(schema: z.ZodType<Input>, run: (tx: Transaction, input: Input) => Promise<unknown>): Route =>
    taking(schema, (input) => engine.run((tx) => run(tx, input)));

  return new Map(
    Object.entries({
      "GET /state": state,
      "POST /calendar": taking(
        z.strictObject({ offsetDays: z.int().min(-MAX_DAYS_BACK).max(MAX_DAYS_AHEAD) }),
        async (input) => stateAt(await engine.moveCalendar(input.offsetDays)),
      ),
      "PUT /faults": taking(faultsSchema, (input) => {
        faults.replace(input);
        return state();
      }),
      "PUT /rate-limit": taking(z.strictObject({ enabled: z.boolean() }), ({ enabled }) => {
        rateLimit.enabled = enabled;
        return state();
      }),
      "GET /epp/domain-list": () => engine.run(writeDomainList),
      "POST /epp/statement": inEngine(statementSchema, writeStatement),
      "PUT /epp/limits": taking(limitsSchema, async (limits) => Object.assign(eppLimits, limits)),
      "POST /mail/search": inEngine(
        z.strictObject({ to: text.optional(), limit: z.int32().min(1).optional() }),
        findMail,
      ),
      "GET /files": () => engine.run(listFiles),
      "POST /files/read": taking(named, async ({ name }) => {
        const file = await engine.run((tx) => loadFile(tx, name));
        if (!file) throw new NotFound(`No job has made a file named ${name}.`);
        return file;
      }),
      "GET /rival/domains": () => engine.run(listRivalDomains),
      "POST /rival/domains": inEngine(newRivalDomain, registerAtRival),
      "POST /rival/take": inEngine(named, (tx, { name }) => rivalTakes(tx, name)),
      "POST /rival/answer": inEngine(
        named.extend({ answer: z.enum(["approve", "reject", "cancel"]) }),
        (tx, { name, answer }) => rivalAnswers(tx, name, answer),
      ),
      "POST /registry/lock": inEngine(named.extend({ locked: z.boolean() }), (tx, { name, locked }) =>
        lockAsRegistry(tx, name, locked),
      ),
      "POST /registry/statuses": inEngine(statusChange, setStatusesAsRegistry),
      "POST /registry/unpublished-zone": inEngine(named, (tx, { name }) => openUnpublishedZone(tx, name)),
      "POST /registry/adjust": inEngine(adjustmentSchema, adjustOurAccount),
      "POST /registry/misbill": inEngine(misbillingSchema, misbill),
      "POST /registry/add-key": inEngine(z.strictObject({ publicKey: text }), (tx, { publicKey }) =>
        addRegistrarKey(tx, publicKey),
      ),
      "POST /registry/issue-certificate": taking(z.strictObject({ request: text }), ({ request }) =>
        issueCertificate(issuer, request),
      ),
      "POST /registry/new-udai": inEngine(named, (tx, { name }) => issueCodeAsRegistry(tx, name)),
    }),
  );
}

export function serveControl(
  options: ControlOptions,
): (request: IncomingMessage, response: ServerResponse, path: string) => Promise<void> {
  const routes = routesOf(options);
  const digest = (value: string): Buffer => createHash("sha256").update(value).digest();

  async function answer(request: IncomingMessage, path: string): Promise<[status: number, body: unknown]> {
    const body = await readBody(request, MAX_BODY_BYTES);
    if (!timingSafeEqual(digest(request.headers.authorization ?? ""), digest(`Bearer ${options.token}`))) {
      return [401, { message: "The control token is missing or wrong. It is in connections.json." }];
    }
    const route = routes.get(`${request.method} ${path}`);
    if (!route) return [404, { message: `There is no ${request.method} ${path}.` }];
    if (!body) return [413, { message: `The body is limited to ${MAX_BODY_BYTES} bytes.` }];
    try {
      return [200, await route(body.length > 0 ? JSON.parse(body.toString()) : undefined)];
    } catch (error) {
      return explain(error);
    }
  }

  return async (request, response, path) => {
    const [status, body] = await answer(request, path);
    response.writeHead(status, { "Content-Type": "application/json" }).end(JSON.stringify(body));
  };
}

function explain(error: unknown): [status: number, body: { message: string }] {
  if (error instanceof SyntaxError) return [400, { message: "The body is not JSON." }];
  if (error instanceof z.ZodError) {
    const faults = error.issues.map(({ path, message }) => `${path.join(".") || "The body"}: ${message}.`);
    return [400, { message: faults.join(" ") }];
  }
  if (error instanceof Refusal) return [409, { message: `${spellRefusal(error)}.` }];
  if (error instanceof Problem) return [error instanceof NotFound ? 404 : 409, { message: error.message }];
  throw error;
}
