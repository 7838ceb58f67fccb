import { randomUUID } from "node:crypto";
import type { Log } from "@/lib/platform/log";
import { decodeCommand, describeProblem, encodeResponse, type EppCommand, isWrite } from "@/lib/registry/protocols/epp";
import { type DocumentFaults, type FaultSwitches, REFUSED } from "@/sandbox/control/faults";
import type { Engine } from "@/sandbox/engine/engine";
import { registrarOf, saveRegistrar } from "@/sandbox/engine/registrars/store";
import { type Scope, scopeTo } from "@/sandbox/engine/scope";
import { keyedHash } from "@/sandbox/engine/transaction";
import { runCommand } from "./commands/run-command";
import { commandLimits, type Limits } from "./limits";
import { EppRefusal, isRefusal, type Reply, replyOf } from "./results";
import { agreeServices, greetingAt, requireAgreed, type Services } from "./services";

const MAX_FAILED_LOGINS = 3;
const MAX_DETAILS = 5;

export interface SessionContext {
  engine: Engine;
  faults: FaultSwitches;
  limits: Limits;
  log: Log;
  /** Every session that has logged in, and its account. */
  loggedIn: Map<Session, number>;
}

export interface Outcome {
  /** Absent when the request is to be lost. */
  xml?: string;
  hangUp?: boolean;
  faults?: DocumentFaults;
}

/** A poll's acknowledgement is left alone, so that a fault meant for a write is not spent on one. */
const invitesFaults = (command: EppCommand): boolean =>
  isWrite(command) && !["login", "logout", "poll:ack"].includes(command.type);

const offline = replyOf(new EppRefusal(2500, "The registry is offline"));

/** One connection's conversation. `registrarId` is the account whose certificate it showed. */
export class Session {
  #services: Services | undefined;
  #failedLogins = 0;
  #ended = false;

  constructor(
    private readonly context: SessionContext,
    private readonly registrarId: number,
  ) {}

  async greet(): Promise<Outcome> {
    if (this.context.faults.current.down) return this.respond(offline);
    return { xml: await this.context.engine.run(async (tx) => greetingAt(tx.now)) };
  }

  end(): void {
    this.#ended = true;
    this.context.loggedIn.delete(this);
  }

  async answer(xml: string): Promise<Outcome> {
    const { faults, log } = this.context;
    const decoded = decodeCommand(xml, { limits: commandLimits });
    if (decoded.kind === "hello") return this.greet();
    if (decoded.kind === "fault") {
      const details = decoded.problems.slice(0, MAX_DETAILS).map((problem) => ({ reason: describeProblem(problem) }));
      return this.respond({ code: decoded.code, details }, decoded.clientTransactionId);
    }
    const { command } = decoded;
    const id = command.clientTransactionId;
    if (faults.current.down) return this.respond(offline, id);
    const struck = this.#services && invitesFaults(command) ? faults.strike() : undefined;
    log.debug({ registrarId: this.registrarId, command: command.type, faults: struck }, "EPP command");
    if (struck?.loseRequest) return { faults: struck };
    try {
      if (struck?.refuse) throw new EppRefusal(2306, REFUSED);
      return { ...(await this.#run(command)), faults: struck };
    } catch (error) {
      if (!isRefusal(error)) log.error({ err: error }, "An EPP command failed");
      const refusal = isRefusal(error) ? error : new EppRefusal(2400, "The registry has a fault");
      return { ...this.respond(replyOf(refusal), id), faults: struck };
    }
  }

  respond({ code = 1000, ...reply }: Reply, clientTransactionId?: string): Outcome {
    const response = { ...reply, code, clientTransactionId, serverTransactionId: `SANDBOX-${randomUUID()}` };
    const xml = encodeResponse(response, { extensionUris: this.#services?.extensionUris ?? [] });
    return { xml, hangUp: code === 1500 || code >= 2500 };
  }

  async #run(command: EppCommand): Promise<Outcome> {
    const { engine, faults, limits } = this.context;
    const id = command.clientTransactionId;
    if (command.type === "login") {
      if (this.#services) throw new EppRefusal(2002, "This session has already logged in");
      this.#services = await engine.run((tx) => this.#logIn(scopeTo(tx, "epp"), command));
      return this.respond({}, id);
    }
    if (command.type === "logout") {
      this.end();
      return this.respond({ code: 1500 }, id);
    }
    if (!this.#services) throw new EppRefusal(2002, "Log in first");
    requireAgreed(this.#services, command);
    if (faults.current.readOnly && isWrite(command)) throw new EppRefusal(2400, "The registry is read-only");

    // Encoded inside the transaction, so that a write whose answer cannot be given is undone.
    return engine.run(async (whole) => {
      const tx = scopeTo(whole, "epp");
      const { registrarId } = this;
      const actor = { registrar: registrarOf(tx, registrarId), audit: { registrarId, actionId: id ?? randomUUID() } };
      return this.respond(await runCommand({ tx, actor, limits }, command.type, command), id);
    });
  }

  async #logIn(tx: Scope, login: EppCommand<"login">): Promise<Services> {
    const { loggedIn, limits } = this.context;
    const registrar = registrarOf(tx, this.registrarId);
    if (login.user !== registrar.clientId || keyedHash(tx, login.password) !== registrar.passwordHash) {
      this.#failedLogins += 1;
      // IRS answers 2004, where the RFC has 2200.
      const wrong = tx.zones.some(({ name }) => name === "nz") ? 2004 : 2200;
      const code = this.#failedLogins < MAX_FAILED_LOGINS ? wrong : 2501;
      throw new EppRefusal(code, "The user, the password and the certificate are not one account's");
    }
    const services = agreeServices(login);
    if ([...loggedIn.values()].filter((id) => id === registrar.id).length >= limits.maxConnections) {
      throw new EppRefusal(2502, `An account is limited to ${limits.maxConnections} connections`);
    }
    if (login.newPassword !== undefined) {
      if (!/^[^&]{16}$/u.test(login.newPassword)) {
        throw new EppRefusal(2306, "A password has exactly 16 characters, and no &");
      }
      const audit = { registrarId: registrar.id, actionId: "ChangePassword" };
      await saveRegistrar(tx, registrar.id, { ...registrar, passwordHash: keyedHash(tx, login.newPassword) }, audit);
    }
    if (!this.#ended) loggedIn.set(this, registrar.id);
    return services;
  }
}
