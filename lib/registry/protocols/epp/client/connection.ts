import { isIP } from "node:net";
import tls from "node:tls";
import { encodeFrame, FrameError, FrameReader, frameText } from "../framing";
import { NoAnswerError, type NoAnswerReason, NotSentError } from "./failures";
import { usualLimits } from "./reply-limits";

export interface Endpoint {
  host: string;
  port: number;
  secureContext: tls.SecureContext;
  timeoutMs: number;
}

interface Break {
  reason: NoAnswerReason;
  /** In a few words. */
  why: string;
  cause?: NodeJS.ErrnoException;
}

/** One TLS socket, with one command on it at a time. Only a wait for an answer keeps the process alive. */
export class Connection {
  readonly openedAt = Date.now();
  readonly address: string;
  onClose: (() => void) | undefined;
  readonly #socket: tls.TLSSocket;
  #frames = new FrameReader(usualLimits.bytes);
  readonly #timeoutMs: number;
  #stage: "connecting" | "handshake" | "secure" = "connecting";
  #awaiting: ((outcome: string | Break) => void) | undefined;
  #isOpen = true;

  constructor({ host, port, secureContext, timeoutMs }: Endpoint) {
    this.address = `${host}:${port}`;
    this.#timeoutMs = timeoutMs;
    const servername = isIP(host) ? undefined : host;
    this.#socket = tls
      .connect({ host, port, servername, secureContext, rejectUnauthorized: true })
      .once("connect", () => (this.#stage = "handshake"))
      .once("secureConnect", () => (this.#stage = "secure"))
      .on("data", (chunk: Buffer) => this.#receive(chunk))
      .on("error", (cause: NodeJS.ErrnoException & { reason?: string }) =>
        this.#break({ reason: "cut", why: cause.reason ?? (cause.message.trim() || String(cause.code)), cause }),
      )
      .on("end", () => this.#break({ reason: "cut", why: "the registry hung up" }))
      .on("close", () => this.#break({ reason: "cut", why: "the registry hung up" }))
      .setNoDelay()
      .unref();
  }

  get isOpen(): boolean {
    return this.#isOpen;
  }

  /** The server's first frame. Call it straight after the constructor. */
  async greeting(): Promise<string> {
    const outcome = await this.#next(this.#timeoutMs, true);
    if (typeof outcome === "string") return outcome;
    const { reason, why, cause } = outcome;
    const fail = (kind: NotSentError["reason"], message: string): NotSentError =>
      new NotSentError(kind, message, { cause });
    if (reason === "timeout") {
      throw fail(
        "timeout",
        `${this.#stage === "secure" ? "No greeting came from" : "Cannot connect to"} ${this.address} ${why}.`,
      );
    }
    if (this.#stage === "connecting") throw fail("connection", `Cannot connect to ${this.address} (${why}).`);
    // Under TLS 1.3 a server refuses a client's certificate only after the handshake seems to have ended.
    if (this.#stage === "handshake" || cause?.code?.startsWith("ERR_SSL"))
      throw fail("tls", `TLS with ${this.address} failed (${why}).`);
    const hint =
      reason === "cut" ? "It may not accept our certificate or our address." : "It may not be an EPP server.";
    throw fail("greeting", `${this.address} sent no greeting (${why}). ${hint}`);
  }

  async exchange(
    request: string,
    { timeoutMs = this.#timeoutMs, holdsProcess = true, limits = usualLimits } = {},
  ): Promise<string> {
    if (!this.#isOpen) throw new NotSentError("connection", `The connection to ${this.address} was lost.`);
    this.#frames = new FrameReader(limits.bytes);
    const next = this.#next(timeoutMs, holdsProcess);
    this.#socket.write(encodeFrame(request));
    const outcome = await next;
    if (typeof outcome === "string") return outcome;
    const { reason, why, cause } = outcome;
    const message =
      reason === "timeout"
        ? `${this.address} did not answer ${why}.`
        : `The connection to ${this.address} ended before the reply was whole (${why}).`;
    throw new NoAnswerError(reason, message, { request }, { cause });
  }

  destroy(): void {
    this.#break({ reason: "cut", why: "we hung up" });
  }

  #next(timeoutMs: number, holdsProcess: boolean): Promise<string | Break> {
    return new Promise((resolve) => {
      const timer = setTimeout(
        () => this.#break({ reason: "timeout", why: `within ${timeoutMs / 1000} s` }),
        timeoutMs,
      );
      if (!holdsProcess) timer.unref();
      this.#awaiting = (outcome) => {
        clearTimeout(timer);
        this.#awaiting = undefined;
        resolve(outcome);
      };
    });
  }

  #receive(chunk: Buffer): void {
    // Whatever was not asked for would be taken for the next command's reply.
    if (!this.#awaiting) return this.destroy();
    try {
      const [frame, extra] = this.#frames.push(chunk);
      if (!frame) return;
      this.#awaiting(frameText(frame));
      if (extra || this.#frames.isMidFrame) this.destroy();
    } catch (cause) {
      if (!(cause instanceof FrameError)) throw cause;
      const why = cause.message.replace(/^A(.*)\.$/, "a$1");
      this.#break({ reason: cause.reason === "too-large" ? "too-large" : "malformed", why, cause });
    }
  }

  #break(outcome: Break): void {
    if (!this.#isOpen) return;
    this.#isOpen = false;
    this.#socket.destroy();
    this.#awaiting?.(outcome);
    this.onClose?.();
  }
}
