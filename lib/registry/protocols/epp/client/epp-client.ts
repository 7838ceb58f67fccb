import { randomUUID } from "node:crypto";
import { createSecureContext, type SecureContext } from "node:tls";
import { encodeCommand, encodeHello } from "../codec/commands";
import { decodeGreeting } from "../codec/greetings";
import { hideSecrets } from "../hide-secrets";
import { type CommandDraft, isWrite, type ResponseTo } from "../schema/messages";
import type { Greeting } from "../schema/session";
import { transactionId } from "../schema/values";
import type { Connection, Endpoint } from "./connection";
import { NoAnswerError, NotSentError } from "./failures";
import { checkCredentials, type Credentials, type LoggedIn, logIn, logOut, type Session } from "./log-in";
import {
  defaultLimits,
  type EppClientOptions,
  parseLimits,
  parsePort,
  parseWait,
  type PoolLimits,
  type SendOptions,
} from "./options";
import { Pool } from "./pool";
import { type Outgoing, prepareXml, refuseSessionCommand } from "./prepare-xml";
import { type Answer, readReply, understand } from "./read-reply";
import { replyLimits } from "./reply-limits";

/** Codes after which the registry has ended the session, or does not think that there is one. */
const sessionEnders = new Set([1500, 2002, 2200, 2500, 2501, 2502]);

/**
 * Sends commands over a pool of logged-in connections. A refusal is an answer, and is returned. What is thrown is
 * InvalidDocumentError or NotSentError (the command did not leave), or NoAnswerError (it may have been carried out).
 */
export class EppClient {
  readonly #options: Pick<EppClientOptions, "log" | "beforeSend" | "alsoUse">;
  readonly #endpoint: Endpoint;
  readonly #pool: Pool;
  #credentials: Credentials;
  #session: Session | undefined;

  /** Connects to nothing yet. Throws RangeError or InvalidDocumentError for an option that could never work. */
  constructor(options: EppClientOptions) {
    const { host, user, password, log, beforeSend, alsoUse } = options;
    if (!host?.trim()) throw new RangeError("The registry's host must not be blank.");
    const timeoutMs = parseWait("time-out", options.timeoutMs ?? 60_000);
    this.#options = { log, beforeSend, alsoUse };
    this.#credentials = { user, password };
    checkCredentials(this.#credentials);
    this.#endpoint = {
      host: host.trim(),
      port: parsePort(options.port),
      timeoutMs,
      secureContext: contextFor(options),
    };
    this.#pool = new Pool(() => this.#logIn(), parseLimits(options, defaultLimits), timeoutMs, log);
  }

  /** The greeting and our choices at the latest login, if there has been one. */
  get session(): Session | undefined {
    return this.#session;
  }

  /** Logs in, unless a connection is already free. */
  async connect(): Promise<Session> {
    const member = await this.#pool.acquire();
    this.#pool.release(member);
    return member.session;
  }

  /** Takes effect at once for idle connections, and for the others when their commands end. */
  setLimits(limits: Partial<PoolLimits>): void {
    this.#pool.limits = parseLimits(limits, this.#pool.limits);
  }

  /** Set the command's `clientTransactionId` to choose its clTRID. */
  async send<Command extends CommandDraft>(
    command: Command,
    options: SendOptions = {},
  ): Promise<Answer<ResponseTo<Command["type"]>>> {
    const { type } = command;
    refuseSessionCommand(type);
    const clientTransactionId = transactionId.tidy(command.clientTransactionId ?? "") || randomUUID();
    const encode = (extensionUris: readonly string[]): string =>
      encodeCommand({ ...command, clientTransactionId }, { extensionUris });
    const answer = await this.#send({ type, isWrite: isWrite(command), clientTransactionId, encode }, options);
    // The result code still stands, and the exchange keeps what was said.
    if (type !== "poll:request" && answer.response.data?.type !== type) delete answer.response.data;
    return answer as Answer<ResponseTo<Command["type"]>>;
  }

  /** Sends a command that is already XML, adding a clTRID if it has none. */
  async sendXml(xml: string, options: SendOptions = {}): Promise<Answer> {
    return this.#send(prepareXml(xml), options);
  }

  /** A fresh greeting, which also proves that the registry is answering. */
  async hello(): Promise<{ greeting: Greeting; xml: string }> {
    const member = await this.#pool.acquire();
    try {
      const request = encodeHello();
      const reply = await member.connection.exchange(request);
      return { greeting: understand({ request, reply }, decodeGreeting).greeting, xml: reply };
    } catch (error) {
      member.connection.destroy();
      throw error;
    } finally {
      this.#pool.release(member);
    }
  }

  /** Logs in once more to set a new password, and uses it from then on. After NoAnswerError, either may be in force. */
  async changePassword(newPassword: string): Promise<void> {
    const { user } = this.#credentials;
    checkCredentials({ user, password: newPassword });
    const { connection } = await logIn(this.#endpoint, { ...this.#credentials, newPassword }, this.#options.alsoUse);
    this.#credentials = { user, password: newPassword };
    await logOut(connection);
  }

  /** Logs out. Commands that are under way finish, and those still waiting fail as not sent. It never rejects. */
  close(): Promise<void> {
    return this.#pool.close();
  }

  async #logIn(): Promise<LoggedIn> {
    const { log, alsoUse } = this.#options;
    const { host } = this.#endpoint;
    try {
      const member = await logIn(this.#endpoint, this.#credentials, alsoUse);
      this.#session = member.session;
      log?.info({ host, extensions: member.session.extensionUris }, "EPP login");
      return member;
    } catch (error) {
      // It is the login that went unanswered, and not the caller's command.
      const failure =
        error instanceof NoAnswerError ? new NotSentError("connection", `The login failed. ${error.message}`) : error;
      if (failure instanceof NotSentError) log?.warn({ host, reason: failure.reason }, failure.message);
      throw failure;
    }
  }

  async #send(outgoing: Outgoing, { onRequest, onReply }: SendOptions): Promise<Answer> {
    const { type, clientTransactionId } = outgoing;
    await hold(() => this.#options.beforeSend?.({ type, isWrite: outgoing.isWrite }));
    let request: string | undefined;
    let unanswered: NoAnswerError | undefined;
    for (let isFirstTry = true; ; isFirstTry = false) {
      // A read that has left once is never reported as not sent.
      const member = await this.#pool.acquire().catch((error: unknown) => Promise.reject(unanswered ?? error));
      try {
        if (request === undefined) {
          const xml = (request = outgoing.encode(member.session.extensionUris));
          await hold(() => onRequest?.(xml));
        }
        return await this.#exchange(member.connection, request, outgoing, onReply);
      } catch (error) {
        if (!(error instanceof NotSentError || error instanceof NoAnswerError)) throw error;
        const isSafe =
          error instanceof NotSentError ? error.reason === "connection" : error.reason === "cut" && !outgoing.isWrite;
        this.#options.log?.warn({ type, clientTransactionId, reason: error.reason }, error.message);
        if (error instanceof NoAnswerError) unanswered = error;
        if (!isFirstTry || !isSafe) throw unanswered ?? error;
      } finally {
        this.#pool.release(member);
      }
    }
  }

  async #exchange(
    connection: Connection,
    request: string,
    outgoing: Outgoing,
    onReply: SendOptions["onReply"],
  ): Promise<Answer> {
    const { log } = this.#options;
    const fields = { type: outgoing.type, clientTransactionId: outgoing.clientTransactionId };
    const started = performance.now();
    log?.debug({ ...fields, xml: hideSecrets(request) }, "EPP command");
    const limits = replyLimits(outgoing.type);
    const exchange = { request, reply: await connection.exchange(request, { limits }) };
    try {
      log?.debug({ ...fields, xml: hideSecrets(exchange.reply, request) }, "EPP reply");
      try {
        await onReply?.(exchange.reply);
      } catch (cause) {
        throw new NoAnswerError("unrecorded", "A reply came, but it could not be recorded.", exchange, { cause });
      }
      const answer = readReply(exchange, outgoing.clientTransactionId, limits);
      const { code } = answer.response;
      if (sessionEnders.has(code)) connection.destroy();
      log?.info({ ...fields, code, ms: Math.round(performance.now() - started) }, "EPP exchange");
      return answer;
    } catch (error) {
      // The true reply may still be on its way, and would be read as the next command's.
      connection.destroy();
      throw error;
    }
  }
}

async function hold(hook: () => Promise<void> | void): Promise<void> {
  try {
    await hook();
  } catch (cause) {
    throw new NotSentError("held", `The command was held back${cause instanceof Error ? `: ${cause.message}` : "."}`, {
      cause,
    });
  }
}

function contextFor({ certificate, clientCertificate, clientKey }: EppClientOptions): SecureContext {
  if (!clientCertificate !== !clientKey)
    throw new RangeError("A client certificate and its key must be given together.");
  const [ca, cert, key] = [certificate, clientCertificate, clientKey].map((pem) =>
    pem ? Buffer.from(pem) : undefined,
  );
  try {
    return createSecureContext({ ca, cert, key, minVersion: "TLSv1.2" });
  } catch (cause) {
    const { code, reason, message } = cause as NodeJS.ErrnoException & { reason?: string };
    const why = code?.endsWith("KEY_VALUES_MISMATCH") ? "the key is not the certificate's" : (reason ?? message);
    throw new RangeError(`The client certificate or its key cannot be used: ${why}.`, { cause });
  }
}
