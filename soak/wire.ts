import { once } from "node:events";
import type { AddressInfo, Server, Socket } from "node:net";
import { setTimeout as pause } from "node:timers/promises";
import type { Dice } from "./dice";
import { SOAK_NAME } from "./plan";

export const wireFaults = [
  "request lost",
  "request late",
  "reply lost",
  "reply late",
  "reply corrupted",
  "reply swapped",
] as const;
type WireFault = (typeof wireFaults)[number];

/** How long the portal waits for a reply. */
export const TIMEOUT_SECONDS = 8;
const LATEST_REQUEST_MS = 15_000;
/** Reads outnumber writes, so each is struck this many times less often. */
const READS_SPARED = 4;

interface Passing {
  text: string;
  isWrite: boolean;
  /** Hands the request to the registry, and gives its reply. */
  deliver(): Promise<Buffer>;
  /** Cuts the portal's connection. The registry's stays open. */
  hangUp(): void;
}

/** The network between the portal and one of the registry's services. It has the registry's TLS key, so it sees each message. */
export class Wire {
  readonly struck = new Map<WireFault, number>();
  /** One write in this many is struck, or none for 0. */
  oneIn = 0;
  readonly #sockets = new Set<Socket>();
  /** Each late request's way to be delivered now, with the domains that it names. */
  readonly #late = new Map<() => Promise<unknown>, string[]>();
  readonly #decks: Record<"write" | "read", () => WireFault>;
  #lastReply: Buffer = Buffer.from("<nothing/>");
  #isDown = false;
  #writes = 0;

  constructor(private readonly dice: Dice) {
    this.#decks = {
      write: dice.deck(wireFaults),
      read: dice.deck(wireFaults.filter((fault) => fault !== "request late")),
    };
  }

  async listen(server: Server): Promise<number> {
    server.prependListener("connection", (socket: Socket) => {
      this.#sockets.add(socket.on("close", () => this.#sockets.delete(socket)));
      if (this.#isDown) setImmediate(() => socket.destroy());
    });
    await once(server.listen(0, "127.0.0.1").unref(), "listening");
    return (server.address() as AddressInfo).port;
  }

  /** While it is down, every connection is cut before its TLS handshake. */
  setDown(isDown: boolean): void {
    this.#isDown = isDown;
    if (isDown) for (const socket of this.#sockets) socket.destroy();
  }

  /** Ends the faults, once every late request has landed. */
  async calm(): Promise<void> {
    this.oneIn = 0;
    await Promise.all([...this.#late.keys()].map((land) => land()));
  }

  /** Gives what the portal is to receive, if anything. */
  async carry(passing: Passing): Promise<Buffer | undefined> {
    const names: string[] = passing.isWrite ? (passing.text.match(SOAK_NAME) ?? []) : [];
    // The worst moment for a late copy: after the portal has looked and found nothing, and just ahead of its next.
    for (const [land, others] of [...this.#late]) if (others.some((name) => names.includes(name))) await land();

    const fault = this.#choose(passing.isWrite);
    if (fault === "request lost") return void passing.hangUp();
    if (fault === "request late") return void (await this.#holdBack(passing, names));
    const [other, reply] = [this.#lastReply, await passing.deliver()];
    this.#lastReply = reply;
    if (fault === "reply lost") return void passing.hangUp();
    if (fault === "reply swapped") return other;
    if (fault === "reply corrupted") return this.#corrupt(reply);
    if (fault === "reply late") await pause(this.dice.between(500, TIMEOUT_SECONDS * 1_500), undefined, { ref: false });
    return reply;
  }

  #choose(isWrite: boolean): WireFault | undefined {
    if (this.oneIn === 0) return undefined;
    // Chance alone can leave a short run without one of the faults, so the first of each comes by count.
    const isDue = isWrite && ++this.#writes % this.oneIn === 0 && this.#writes <= this.oneIn * wireFaults.length;
    if (!isDue && !this.dice.oneIn(isWrite ? this.oneIn : this.oneIn * READS_SPARED)) return undefined;
    const fault = this.#decks[isWrite ? "write" : "read"]();
    this.struck.set(fault, (this.struck.get(fault) ?? 0) + 1);
    return fault;
  }

  #holdBack(passing: Passing, names: string[]): Promise<unknown> {
    passing.hangUp();
    return new Promise((resolve) => {
      let landing: Promise<unknown> | undefined;
      const land = (): Promise<unknown> =>
        (landing ??= passing
          .deliver()
          .catch(() => undefined)
          .finally(() => resolve(this.#late.delete(land))));
      this.#late.set(land, names);
      setTimeout(() => void land(), LATEST_REQUEST_MS).unref();
    });
  }

  // EPP has no signature, so a value that was changed into another valid one could be told by nobody.
  #corrupt(reply: Buffer): Buffer {
    const at = this.dice.between(1, reply.length - 10);
    return this.dice.oneIn(2) ? reply.subarray(0, at) : Buffer.from(reply).fill(1, at, at + 3);
  }
}
