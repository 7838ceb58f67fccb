import { readFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout as pause } from "node:timers/promises";
import type { Lifetime } from "@/cli/lifetime";
import { describeResult, EppClient, NoAnswerError, NotSentError } from "@/lib/registry/protocols/epp";
import { type KeyFiles, keyFilesIn } from "@/sandbox/setup/keys";
import type { Connections } from "@/sandbox/start-sandbox";
import { type Control, controlOf, copyCachedKeys } from "@/testing/sandbox";
import { DatabaseServer } from "./database";
import { Dice } from "./dice";
import { Part } from "./part";
import { relayEpp, relaySrs } from "./relays";
import { Wire } from "./wire";

const NO_TRANSFER_PENDING = 2301;
/** Older than any zone's bar on transfers after a registration. */
const RIVAL_AGE_DAYS = 90;

/** The sandbox as a process of its own, with its own PostgreSQL, behind the two wires. */
export class SoakRegistry {
  readonly wires: Record<"SRS" | "EPP", Wire>;
  readonly keys: KeyFiles;
  readonly part: Part;
  readonly databaseUrl: string;
  connections!: Connections;
  /** Where the portal reaches it. */
  ports!: { srs: number; epp: number };
  control!: Control;
  #rival: EppClient | undefined;

  private constructor(
    private readonly folder: string,
    database: DatabaseServer,
    seed: number,
  ) {
    this.wires = { SRS: new Wire(new Dice(seed, "SRS")), EPP: new Wire(new Dice(seed, "EPP")) };
    this.keys = keyFilesIn(join(folder, "sandbox"));
    this.databaseUrl = database.urlOf("registry_sandbox");
    const env = { REHITA_DATA_DIR: folder, DATABASE_URL: database.urlOf("registry"), REHITA_LOG_LEVEL: "warn" };
    this.part = new Part("sandbox", env, `${folder}.log`);
  }

  static async start(lifetime: Lifetime, folder: string, seed: number): Promise<SoakRegistry> {
    const database = await lifetime.start(
      () => DatabaseServer.start(join(folder, "registry-postgres"), false),
      (server) => server.crash(),
    );
    await copyCachedKeys(join(folder, "registry/sandbox"));
    const registry = await lifetime.start(
      () => new SoakRegistry(join(folder, "registry"), database, seed),
      ({ part }) => part.stop(),
    );
    await registry.comeUp();
    const { wires, keys } = registry;
    registry.ports = {
      srs: await relaySrs(wires.SRS, keys, () => registry.connections.srs.url),
      epp: await relayEpp(wires.EPP, keys, () => registry.connections.epp.port),
    };
    return registry;
  }

  async goDown(): Promise<void> {
    for (const wire of Object.values(this.wires)) wire.setDown(true);
    await this.part.kill();
  }

  async comeUp(): Promise<void> {
    await this.part.start();
    this.connections = JSON.parse(readFileSync(join(this.folder, "sandbox/connections.json"), "utf8")) as Connections;
    this.control = controlOf(this.connections);
    void this.#rival?.close();
    this.#rival = undefined;
    await this.control("PUT", "/rate-limit", { enabled: false });
    for (const wire of Object.values(this.wires)) wire.setDown(false);
  }

  /** Gives the code that transfers it. */
  async registerAtRival(name: string): Promise<string> {
    const registrant = { name: "Tui Parata", email: "tui@example.org" };
    const body = { name, termMonths: 12, registrant, ageDays: RIVAL_AGE_DAYS };
    return (await this.control<{ udai: string }>("POST", "/rival/domains", body)).udai;
  }

  /** The rival lets a domain go, as soon as the registry is there to be told. */
  async approveTransfer(name: string): Promise<void> {
    for (; ; await pause(500)) {
      if (!this.part.isUp) continue;
      const answer = await this.#rivalClient()
        .send({ type: "domain:transfer", operation: "approve", name })
        .catch((error: unknown) => {
          if (!(error instanceof NotSentError || error instanceof NoAnswerError)) throw error;
        });
      if (!answer) continue;
      if (answer.ok || answer.response.code === NO_TRANSFER_PENDING) return;
      throw new Error(`The rival could not approve the transfer of ${name}. ${describeResult(answer.response)}`);
    }
  }

  #rivalClient(): EppClient {
    const { port, certificate, accounts } = this.connections.epp;
    const { id: user, password, clientCertificate, clientKey } = accounts.rival;
    return (this.#rival ??= new EppClient({
      ...{ host: "127.0.0.1", port, user, password },
      certificate: readFileSync(certificate),
      clientCertificate: readFileSync(clientCertificate),
      clientKey: readFileSync(clientKey),
    }));
  }
}
