import { setTimeout as pause } from "node:timers/promises";
import type { Answer } from "@/lib/channels/api/answers";
import { CUSTOMERS, type Order, type Story } from "./plan";
import type { Rig } from "./rig";

/** Several times the journal's longest back-off. */
const PATIENCE_MS = 6 * 60_000;
const REQUEST_MS = 60_000;
/** One request in this many goes to both web processes at once, as after an impatient retry. */
const SENT_TWICE = 20;

/** What the shop was told of one order. It is `open` if it never learnt. */
export interface Receipt {
  name: string;
  order: Order;
  state: "done" | "refused" | "open";
  /** The operations that were said to be done for it. */
  operationIds: string[];
  reason?: string;
  ms: number;
}

type Operation = Answer<"Operation">;
type Outcome = Pick<Receipt, "state" | "operationIds" | "reason">;
type Request = [method: string, path: string, body?: object];

class GaveUp extends Error {}

/** A registrar's shop. It knows only the API, and does as docs/reference/api.md says: the same key again after a cut or a 5xx. */
export class Shop {
  readonly receipts: Receipt[] = [];
  retries = 0;
  readonly #customerIds: string[] = [];
  readonly #codes = new Map<string, string>();
  #turn = 0;
  #placed = 0;

  constructor(private readonly rig: Rig) {}

  /** Adds the customers, and has the rival register what is to be transferred. */
  async prepare(stories: Story[]): Promise<void> {
    for (let index = 0; index < CUSTOMERS; index += 1) {
      const address = { line1: `${index + 1} Example Road`, city: "Nelson", postcode: "7010", country: "NZ" };
      const customer = {
        name: `Customer ${index}`,
        email: `customer${index}@example.com`,
        phone: "03 555 0142",
        address,
      };
      this.#customerIds.push(
        (await this.#read<Answer<"Customer">>(["POST", "/customers", customer], `customer ${index}`)).id,
      );
    }
    for (const { name, orders } of stories) {
      if (orders[0]?.kind === "transfer") this.#codes.set(name, await this.rig.registry.registerAtRival(name));
    }
  }

  /** Follows this many stories at a time. A story ends at an order that was not done. */
  async trade(stories: Story[], concurrency: number, before: (write: number) => Promise<void>): Promise<void> {
    const waiting = stories.values();
    const serve = async (): Promise<void> => {
      for (const story of waiting) {
        for (const [index, order] of story.orders.entries()) {
          await before((this.#placed += 1));
          const began = Date.now();
          const outcome = await this.#place(story, order, `${story.name} ${index}`).catch((error: unknown): Outcome => {
            if (error instanceof GaveUp) return { state: "open", operationIds: [], reason: error.message };
            throw error;
          });
          this.receipts.push({ name: story.name, order, ...outcome, ms: Date.now() - began });
          if (outcome.state !== "done") break;
        }
      }
    };
    await Promise.all(Array.from({ length: concurrency }, serve));
  }

  async #place(story: Story, order: Order, key: string): Promise<Outcome> {
    const request = await this.#requestFor(story, order);
    const isRaced = order.kind === "renewal" && order.raced;
    const keys = isRaced ? [key, `${key} raced`] : this.#placed % SENT_TWICE === 0 ? [key, key] : [key];
    const outcomes = await Promise.all(keys.map((each) => this.#write(story, request, each)));
    const operationIds = [...new Set(outcomes.flatMap((outcome) => outcome.operationIds))];
    const reason = outcomes.find((outcome) => outcome.reason)?.reason;
    return { state: operationIds.length > 0 ? "done" : "refused", operationIds, reason };
  }

  async #requestFor({ name, customer }: Story, order: Order): Promise<Request> {
    const [path, customerId] = [`/domains/${name}`, this.#customerIds[customer]];
    const nameServers = "hosts" in order ? order.hosts.map((host) => ({ host })) : [];
    switch (order.kind) {
      case "registration":
        return ["POST", "/domains", { name, customerId, termMonths: order.months, nameServers }];
      case "transfer":
        return ["POST", "/transfers", { name, customerId, udai: this.#codes.get(name) }];
      case "renewal": {
        const { expiresAt } = await this.#read<Answer<"Domain">>(["GET", path]);
        return ["POST", `${path}/renewals`, { termMonths: order.months, currentExpiry: expiresAt }];
      }
      case "edit":
        return ["PATCH", path, { nameServers }];
      case "cancellation":
        return ["POST", `${path}/cancellations`, {}];
      case "restoration":
        return ["POST", `${path}/restorations`, {}];
    }
  }

  async #write({ name }: Story, request: Request, key: string): Promise<Outcome> {
    const { ok, body } = await this.#call<Operation & { detail?: string }>(request, key);
    if (!ok) return { state: "refused", operationIds: [], reason: body.detail };
    let operation = await this.#follow(body, ({ state }) => state === "done" || state === "refused");
    if (operation.transfer?.state === "waiting") {
      await this.rig.registry.approveTransfer(name);
      operation = await this.#follow(operation, ({ transfer }) => transfer?.state !== "waiting");
    }
    if (operation.state === "done") return { state: "done", operationIds: [operation.id] };
    return { state: "refused", operationIds: [], reason: operation.error?.message };
  }

  async #follow(first: Operation, isOver: (operation: Operation) => boolean): Promise<Operation> {
    const deadline = Date.now() + PATIENCE_MS;
    let operation = first;
    for (let waitMs = 500; !isOver(operation); waitMs = Math.min(waitMs * 1.5, 2_000)) {
      if (operation.state === "review" || Date.now() > deadline) {
        throw new GaveUp(
          `It is still ${operation.transfer?.state ?? operation.state}. ${operation.error?.message ?? ""}`,
        );
      }
      await pause(waitMs);
      operation = await this.#read<Operation>(["GET", `/operations/${first.id}`]);
    }
    return operation;
  }

  async #read<Body>(request: Request, key?: string): Promise<Body> {
    const { ok, body } = await this.#call<Body>(request, key);
    if (!ok) throw new GaveUp(`${request[0]} ${request[1]} gave ${JSON.stringify(body)}`);
    return body;
  }

  /** Goes to each web process that is up in turn, as a load balancer would, until one gives an answer. */
  async #call<Body>([method, path, body]: Request, key?: string): Promise<{ ok: boolean; body: Body }> {
    const { webs, token } = this.rig;
    const headers = {
      Authorization: `Bearer ${token}`,
      "Content-Type": "application/json",
      ...(key && { "Idempotency-Key": key }),
    };
    const deadline = Date.now() + PATIENCE_MS;
    for (; Date.now() < deadline; await pause(1_000)) {
      const up = webs.filter(({ isUp }) => isUp);
      const web = up[(this.#turn += 1) % up.length];
      if (!web) continue;
      const options = { method, headers, body: JSON.stringify(body), signal: AbortSignal.timeout(REQUEST_MS) };
      const answer = await fetch(`http://127.0.0.1:${web.env.PORT}/api/v1${path}`, options)
        .then(async (response) => ({ status: response.status, body: (await response.json()) as Body }))
        .catch(() => undefined);
      if (answer && answer.status < 500 && answer.status !== 429) return { ok: answer.status < 300, body: answer.body };
      this.retries += 1;
    }
    throw new GaveUp(`${method} ${path} was never answered.`);
  }
}
