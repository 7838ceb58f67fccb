import { boundaryOf, MAX_MESSAGE_BYTES, readEntity, tooLarge } from "./message";
import { InvalidMessageError } from "./payload";

const MAX_HEADER_BYTES = 8 * 1024;

/** Cuts a TCP stream into messages. Nothing gives a length: a message ends with its closing boundary. */
export class MessageSplitter {
  #held = "";
  #closing: string | undefined;
  /** The end of what has been searched, since a closing boundary may straddle two chunks. */
  #tail = "";

  /** Yields each message that these bytes complete. After it has thrown, the stream cannot be followed further. */
  *push(bytes: Buffer): Generator<string> {
    let fresh = bytes.toString("latin1");
    while (fresh) {
      if (!this.#closing) {
        fresh = (this.#held + fresh).trimStart();
        const header = readEntity(fresh.slice(0, MAX_HEADER_BYTES));
        if (!header && fresh.length > MAX_HEADER_BYTES) throw new InvalidMessageError("A header is limited to 8 KB.");
        this.#held = header ? "" : fresh;
        if (!header) return;
        this.#closing = `\n--${boundaryOf(header.headers)}--`;
      }
      const window = this.#tail + fresh;
      const found = window.indexOf(this.#closing);
      const taken = found < 0 ? fresh.length : found + this.#closing.length - this.#tail.length;
      this.#held += fresh.slice(0, taken);
      if (this.#held.length > MAX_MESSAGE_BYTES) throw tooLarge();
      this.#tail = window.slice(-this.#closing.length);
      if (found < 0) return;
      const message = this.#held;
      [this.#held, this.#tail, this.#closing, fresh] = ["", "", undefined, fresh.slice(taken)];
      yield message;
    }
  }
}
