import http from "node:http";
import https from "node:https";
import { xmlLimits } from "../../xml";
import { encodeForm, formMediaType } from "../form";
import { NoAnswerError, type NoAnswerReason, NotSentError, type SignedXml } from "./failures";

export interface HttpReply {
  status: number;
  body: Buffer;
}

// A server that closes an idle socket just as we write to it leaves a write unknown. Servers commonly wait five
// seconds, so we always hang up first.
const idleMs = 2000;

/** One POST for each request, never repeated, and a failure that says whether any of it could have left. */
export class Transport {
  readonly isSecure: boolean;
  readonly #agent: http.Agent;
  #closed = false;

  constructor(
    private readonly url: URL,
    private readonly timeoutMs: number,
    certificate?: string | Uint8Array,
  ) {
    const pooling = { keepAlive: true, timeout: idleMs };
    this.isSecure = url.protocol === "https:";
    this.#agent = this.isSecure
      ? new https.Agent({ ...pooling, rejectUnauthorized: true, ca: certificate && Buffer.from(certificate) })
      : new http.Agent(pooling);
  }

  post(registrarId: string, signed: SignedXml): Promise<HttpReply> {
    if (this.#closed) return Promise.reject(new NotSentError("closed", "The client has been closed."));
    const body = encodeForm({ r: signed.xml, n: registrarId, s: signed.signature });
    const { host } = this.url;

    return new Promise((resolve, reject) => {
      let stage: "connecting" | "handshake" | "sent" = "connecting";
      const request = (this.isSecure ? https : http).request(this.url, {
        method: "POST",
        agent: this.#agent,
        headers: { "Content-Type": formMediaType, "Content-Length": body.length, "User-Agent": "Rehita" },
      });
      const stop = (failure: Error): void => {
        clearTimeout(timer);
        reject(failure);
        request.destroy();
      };
      const lose = (reason: NoAnswerReason, message: string, cause?: Error): void =>
        stop(new NoAnswerError(reason, message, { request: signed }, { cause }));
      const onError = (cause: NodeJS.ErrnoException): void => {
        const why = cause.message.trim() || cause.code;
        if (stage === "sent")
          lose("cut", `The connection to ${host} broke before the reply was whole (${why}).`, cause);
        else if (stage === "handshake") stop(new NotSentError("tls", `TLS with ${host} failed (${why}).`, { cause }));
        else stop(new NotSentError("connection", `Cannot connect to ${host} (${why}).`, { cause }));
      };
      const timer = setTimeout(() => {
        const wait = `within ${this.timeoutMs / 1000} s`;
        if (stage === "sent") lose("timeout", `${host} did not answer ${wait}.`);
        else stop(new NotSentError("timeout", `Cannot connect to ${host} ${wait}.`));
      }, this.timeoutMs);

      // Nothing is handed to the socket until it is ready, which is what makes "not sent" certain.
      const send = (): void => {
        stage = "sent";
        request.end(body);
      };
      request.on("error", onError).on("socket", (socket) => {
        if (request.reusedSocket) send();
        else if (this.isSecure) socket.once("connect", () => (stage = "handshake")).once("secureConnect", send);
        else socket.once("connect", send);
      });
      request.on("response", (response) => {
        const chunks: Buffer[] = [];
        let length = 0;
        const refuseIfOver = (bytes: number): void => {
          if (bytes > xmlLimits.bytes) lose("too-large", "The reply is larger than the limit of 32 MB.");
        };
        response.on("error", onError);
        response.on("data", (chunk: Buffer) => {
          chunks.push(chunk);
          refuseIfOver((length += chunk.length));
        });
        response.on("end", () => {
          clearTimeout(timer);
          resolve({ status: response.statusCode ?? 0, body: Buffer.concat(chunks) });
        });
        refuseIfOver(Number(response.headers["content-length"]));
      });
    });
  }

  close(): void {
    this.#closed = true;
    this.#agent.destroy();
  }
}
