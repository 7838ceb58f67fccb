import { once } from "node:events";
import { connect } from "node:net";
import { MessageSplitter } from "../split-stream";
import { NotSentError } from "./failures";
import type { Transport } from "./transport";

/** The port that IANA gives to srssend. */
export const USUAL_PORT = 362;
const CONNECT_MS = 15_000;

export function tcpTransport({ host, port = USUAL_PORT }: { host: string; port?: number }): Transport {
  return {
    async open(receiver, { timeoutMs, signal }) {
      const socket = connect({ host, port, noDelay: true, keepAlive: true, keepAliveInitialDelay: 30_000 });
      let why = "The registry closed the connection.";
      socket.on("error", (error) => (why = `The connection failed (${error.message}).`));
      const timer = setTimeout(() => socket.destroy(new Error("no answer")), Math.min(timeoutMs, CONNECT_MS));
      try {
        await once(socket, "connect", { signal });
      } catch (error) {
        socket.destroy();
        const { code, message } = error as NodeJS.ErrnoException;
        throw new NotSentError(`Cannot connect to ${host}, port ${port} (${code ?? message}).`, { cause: error });
      } finally {
        clearTimeout(timer);
      }

      const splitter = new MessageSplitter();
      socket.on("data", (bytes: Buffer) => {
        try {
          for (const message of splitter.push(bytes)) receiver.message(message);
        } catch (error) {
          socket.destroy(error as Error);
        }
      });
      // Each request's own timer keeps the process alive for as long as it needs.
      socket.on("close", () => receiver.broken(why)).unref();
      return {
        send(message) {
          if (!socket.writable) return Promise.reject(new NotSentError(why));
          socket.write(message, "latin1");
          return Promise.resolve();
        },
        close: () => socket.destroy(),
      };
    },
  };
}
