import { randomUUID } from "node:crypto";
import type { PrivateKey, PublicKey } from "../../pgp";
import { readMessage, signMessage, verifyMessage } from "../message";
import { type Fields, InvalidMessageError, maxFields, Payload, tooManyFields } from "../payload";
import { checkRequest, PAYLOAD_VERSION, type RequestType, requestTypeOf } from "../requests";
import { readFlag } from "../values";
import { NoAnswerError, NotSentError } from "./failures";
import type { Channel, Transport } from "./transport";

export interface CoreClientOptions {
  transport: Transport;
  /** Such as CORE-326. */
  registrarId: string;
  signingKey: PrivateKey;
  registryKeys: readonly PublicKey[];
  /** For each reply. A minute, unless set. */
  timeoutMs?: number;
  /** Awaited before each request, to keep to a rate. */
  beforeSend?(): Promise<void>;
}

export interface SendHooks {
  /** Nothing leaves until this has resolved. */
  onRequest?(message: string): Promise<void> | undefined;
  /** Gets the reply, whether or not it can be trusted. */
  onReply?(message: string): Promise<void> | undefined;
}

export interface Reply {
  ok: boolean;
  payload: Payload;
  /** The registry had taken the request in before it replied. */
  acknowledged: boolean;
}

interface Waiter {
  acknowledged: boolean;
  end(ending: Ending): void;
}

type Ending = { text?: string } & ({ payload: Payload } | { reason: NoAnswerError["reason"]; why: string });

/** One opening of a transport, with the requests that are out on it, by transaction id. */
interface Line {
  channel: Promise<Channel>;
  waiters: Map<string, Waiter>;
  /** How many messages have come. */
  heard: number;
}

/** Any number of requests may be out at once, and their replies may come in any order. */
export class CoreClient {
  readonly #closing = new AbortController();
  #line: Line | undefined;
  #lingers = true;

  constructor(readonly options: CoreClientOptions) {}

  /** A write should be given a `transaction-id` that has been stored first. Otherwise one is made up. */
  request(type: RequestType, fields: Fields = {}, hooks?: SendHooks): Promise<Reply> {
    return this.send(Payload.of({ "request-type": type, ...fields }), hooks);
  }

  /**
   * Adds whatever the payload lacks of its version, registrar and id. A refusal is a Reply. It throws
   * InvalidMessageError, PgpError, NotSentError, NoAnswerError, and whatever a hook throws.
   */
  async send(given: Payload, hooks: SendHooks = {}): Promise<Reply> {
    const payload = this.#complete(given);
    const id = payload.get("transaction-id") ?? "";
    const message = await signMessage(payload, this.options.signingKey);
    await this.options.beforeSend?.();
    const line = this.#open();
    const channel = await line.channel;
    await hooks.onRequest?.(message);
    if (line.waiters.has(id)) throw new NotSentError(`The transaction ${id} is still out.`);

    const { acknowledged, ...ending } = await this.#exchange(line, channel, id, message);
    if (ending.text) await hooks.onReply?.(ending.text);
    if ("reason" in ending) throw new NoAnswerError(ending.reason, ending.why, id, acknowledged);
    if (requestTypeOf(payload) !== "query" && ending.payload.pairs.length > maxFields.usual) {
      throw new NoAnswerError("untrusted", tooManyFields(maxFields.usual).message, id, acknowledged);
    }
    const state = ending.payload.get("request-state")?.toLowerCase();
    const ok =
      readFlag(ending.payload.get("success")) ?? (state === "succeeded" || (state === "failed" ? false : undefined));
    if (ok === undefined) throw new NoAnswerError("untrusted", "The reply gives no outcome.", id, acknowledged);
    return { ok, payload: ending.payload, acknowledged };
  }

  /** From now on it holds no connection open between requests. Those that are out still get their replies. */
  hangUpWhenIdle(): void {
    this.#lingers = false;
    if (this.#line?.waiters.size === 0) this.#drop(this.#line, "The connection was idle.");
  }

  close(): void {
    this.#closing.abort();
    if (this.#line) this.#drop(this.#line, "The client was closed.");
  }

  #complete(given: Payload): Payload {
    const { registrarId } = this.options;
    const usual = { "payload-version": PAYLOAD_VERSION, "registrar-id": registrarId, "transaction-id": randomUUID() };
    const lacking = Object.entries(usual).filter(([key]) => given.get(key) === undefined);
    const payload = new Payload([...lacking, ...given.pairs]);
    checkRequest(payload);
    if (payload.get("registrar-id")?.toUpperCase() === registrarId) return payload;
    throw new InvalidMessageError(`registrar-id is ${payload.get("registrar-id")}, but we are ${registrarId}.`);
  }

  async #exchange(
    line: Line,
    channel: Channel,
    id: string,
    message: string,
  ): Promise<Ending & { acknowledged: boolean }> {
    const { timeoutMs = 60_000 } = this.options;
    const heard = line.heard;
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((resolve, reject) => {
        const waiter: Waiter = {
          acknowledged: false,
          end: (ending) => resolve({ ...ending, acknowledged: waiter.acknowledged }),
        };
        line.waiters.set(id, waiter);
        timer = setTimeout(() => {
          waiter.end({ reason: "timeout", why: `No reply came within ${timeoutMs / 1000} seconds.` });
          // A connection that has gone quite silent may be dead without knowing it.
          if (line.heard === heard) this.#drop(line, "The connection went silent.");
        }, timeoutMs);
        channel.send(message).catch((error: Error) => {
          if (error instanceof NotSentError) reject(error);
          else waiter.end({ reason: "cut", why: error.message });
        });
      });
    } finally {
      clearTimeout(timer);
      line.waiters.delete(id);
      if (!this.#lingers) this.hangUpWhenIdle();
    }
  }

  #open(): Line {
    const { signal } = this.#closing;
    if (signal.aborted) throw new NotSentError("The client has been closed.");
    if (this.#line) return this.#line;
    // In turn, so that a reply that came just before the line broke still counts.
    let reading = Promise.resolve();
    const { transport, timeoutMs = 60_000 } = this.options;
    const channel = transport.open(
      {
        message: (text) => void (reading = reading.then(() => this.#receive(line, text))),
        broken: (why) => {
          if (this.#line === line) this.#line = undefined;
          void reading.then(() => this.#drop(line, why));
        },
      },
      { timeoutMs, signal },
    );
    const line: Line = { channel, waiters: new Map(), heard: 0 };
    channel.catch(() => this.#drop(line, ""));
    return (this.#line = line);
  }

  #drop(line: Line, why: string): void {
    if (this.#line === line) this.#line = undefined;
    for (const waiter of line.waiters.values()) waiter.end({ reason: "cut", why });
    line.channel.then((channel) => channel.close()).catch(() => undefined);
  }

  /** A message that answers nothing that is out, such as a late reply, is passed over. */
  async #receive(line: Line, text: string): Promise<void> {
    line.heard++;
    let waiter: Waiter | undefined;
    try {
      const message = readMessage(text);
      const { payload } = message;
      const type = payload.get("response-type")?.toLowerCase();
      waiter = line.waiters.get(payload.get("transaction-id") ?? "");
      if (!waiter || (type !== "ack" && type !== "reply")) return;
      await verifyMessage(message, this.options.registryKeys);
      if (payload.get("registrar-id")?.toUpperCase() !== this.options.registrarId) {
        throw new InvalidMessageError("It is addressed to another registrar.");
      }
      if (type === "ack") waiter.acknowledged = true;
      else waiter.end({ text, payload });
    } catch (error) {
      waiter?.end({ text, reason: "untrusted", why: `The response cannot be trusted. ${(error as Error).message}` });
    }
  }
}
