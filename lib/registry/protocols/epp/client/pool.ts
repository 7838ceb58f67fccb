import { encodeHello } from "../codec/commands";
import { decodeGreeting } from "../codec/greetings";
import { NotSentError } from "./failures";
import { type LoggedIn, logOut } from "./log-in";
import type { EppLog, PoolLimits } from "./options";
import { usualLimits } from "./reply-limits";

interface Waiter {
  resolve(member: LoggedIn): void;
  reject(error: unknown): void;
}

// After a registry refuses one connection more, those that we have must do for this long.
const crowdedMs = 30_000;

/** Logged-in connections, each lent to one caller at a time, in the order asked. */
export class Pool {
  readonly #members = new Set<LoggedIn>();
  /** Each with the timer of its next hello. */
  readonly #idle = new Map<LoggedIn, NodeJS.Timeout>();
  readonly #waiters = new Set<Waiter>();
  readonly #leaving = new Map<LoggedIn, Promise<void>>();
  #limits: PoolLimits;
  #isOpening = false;
  #crowdedUntil = 0;
  #isClosed = false;

  constructor(
    private readonly open: () => Promise<LoggedIn>,
    limits: PoolLimits,
    private readonly timeoutMs: number,
    private readonly log?: EppLog,
  ) {
    this.#limits = limits;
  }

  get limits(): PoolLimits {
    return this.#limits;
  }

  set limits(limits: PoolLimits) {
    const before = this.#limits;
    this.#limits = limits;
    for (const member of [...this.#idle.keys()]) {
      if (this.#isSurplus(member)) this.#retire(member);
      else if (limits.keepAliveMs < before.keepAliveMs) this.#rest(member);
    }
    this.#dispatch();
  }

  acquire(): Promise<LoggedIn> {
    if (this.#isClosed) return Promise.reject(closedError());
    return new Promise((resolve, reject) => {
      // A login under way has time-outs of its own, and its failure says more than ours would.
      const timer = setInterval(() => {
        if (this.#isOpening && this.#members.size === 0) return;
        waiter.reject(new NotSentError("timeout", `No connection came free within ${this.timeoutMs / 1000} s.`));
      }, this.timeoutMs);
      const leaving =
        <Outcome>(settle: (outcome: Outcome) => void) =>
        (outcome: Outcome): void => {
          clearInterval(timer);
          this.#waiters.delete(waiter);
          settle(outcome);
        };
      const waiter: Waiter = { resolve: leaving<LoggedIn>(resolve), reject: leaving(reject) };
      this.#waiters.add(waiter);
      this.#dispatch();
    });
  }

  release(member: LoggedIn): void {
    if (!member.connection.isOpen) return;
    if (this.#isSurplus(member)) this.#retire(member);
    else this.#rest(member);
    this.#dispatch();
  }

  /** A command that is under way finishes first, and its connection then logs out by itself. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const waiter of this.#waiters) waiter.reject(closedError());
    for (const member of [...this.#idle.keys()]) this.#retire(member);
    await Promise.all(this.#leaving.values());
  }

  #isSurplus({ connection }: LoggedIn): boolean {
    const { maxConnections, maxAgeMs } = this.#limits;
    const staying = this.#members.size - this.#leaving.size;
    return this.#isClosed || staying > maxConnections || Date.now() - connection.openedAt > maxAgeMs;
  }

  #dispatch(): void {
    for (const member of [...this.#idle.keys()].reverse()) {
      const [waiter] = this.#waiters;
      if (!waiter) return;
      if (this.#isSurplus(member)) this.#retire(member);
      else waiter.resolve(this.#wake(member));
    }
    const mayGrow = this.#members.size < this.#limits.maxConnections && Date.now() >= this.#crowdedUntil;
    // One login at a time, so that a wrong password is tried once and does not lock the account.
    if (this.#waiters.size > 0 && mayGrow && !this.#isOpening) void this.#grow();
  }

  async #grow(): Promise<void> {
    this.#isOpening = true;
    try {
      const member = await this.open();
      if (!member.connection.isOpen) throw new NotSentError("connection", "The registry hung up after the login.");
      this.#members.add(member);
      member.connection.onClose = () => this.#forget(member);
      const [waiter] = this.#waiters;
      if (waiter) waiter.resolve(member);
      else this.release(member);
    } catch (error) {
      if (this.#members.size === 0) for (const waiter of this.#waiters) waiter.reject(error);
      else this.#crowdedUntil = Date.now() + crowdedMs;
    }
    this.#isOpening = false;
    this.#dispatch();
  }

  #forget(member: LoggedIn): void {
    this.#members.delete(this.#wake(member));
    this.#leaving.delete(member);
    this.#crowdedUntil = 0;
    this.log?.debug({ connections: this.#members.size }, "EPP connection ended");
    this.#dispatch();
  }

  #rest(member: LoggedIn): void {
    this.#wake(member);
    this.#idle.set(member, setTimeout(() => void this.#keepAlive(member), this.#limits.keepAliveMs).unref());
  }

  #wake(member: LoggedIn): LoggedIn {
    clearTimeout(this.#idle.get(member));
    this.#idle.delete(member);
    return member;
  }

  // It counts against the limit until it has gone, as it does at the registry.
  #retire(member: LoggedIn): void {
    this.#leaving.set(this.#wake(member), logOut(member.connection));
  }

  async #keepAlive(member: LoggedIn): Promise<void> {
    this.#wake(member);
    // One spare is enough once a burst of work is over.
    if (this.#idle.size > 0) return this.#retire(member);
    try {
      const greeting = await member.connection.exchange(encodeHello(), { holdsProcess: false });
      decodeGreeting(greeting, { limits: usualLimits });
      this.release(member);
    } catch {
      member.connection.destroy();
    }
  }
}

function closedError(): NotSentError {
  return new NotSentError("closed", "The client has been closed.");
}
