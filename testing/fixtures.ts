import { randomUUID } from "node:crypto";
import { rmSync } from "node:fs";
import { join } from "node:path";
import { test as base, describe, type TestAPI } from "vitest";
import type { z } from "zod";
import { createCustomer, customerInput } from "@/lib/accounts/customers/create-customer";
import type { Actor } from "@/lib/platform/audit";
import { readConfig } from "@/lib/platform/config";
import { createLog } from "@/lib/platform/log";
import { createMasterKey } from "@/lib/platform/secrets";
import { registerDomain, registrationInput } from "@/lib/portfolio/domains/register-domain";
import { renewalInput, renewDomain } from "@/lib/portfolio/domains/renew-domain";
import { getOperation } from "@/lib/registry/operations/get-operation";
import { drain } from "@/lib/registry/operations/run-batch";
import type { Portal } from "@/lib/registry/operations/portal";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { followCalendar, moveCalendar } from "@/lib/runtime/sandbox/calendar";
import { connectSandbox } from "@/lib/runtime/sandbox/connect-sandbox";
import { setRateLimit } from "@/lib/runtime/sandbox/load-sample-data";
import type { AccountName } from "@/sandbox/setup/accounts";
import type { NzProtocol } from "@/sandbox/start-sandbox";
import { createTestDatabase } from "./database";
import { startTestSandbox, type TestSandbox } from "./sandbox";
import { SandboxAccount } from "./sandbox-account";
import { START } from "./sandbox-registrar";
import { scratchFolder } from "./scratch";

export const staff: Actor = { id: null, name: "Test Staff" };
export const never = new AbortController().signal;

export const customerDetails = {
  name: "Tāne Whārangi",
  email: "tane@example.com",
  phone: "09 555 0100",
  address: { line1: "1 Example Road", city: "Whangārei", postcode: "0110", country: "New Zealand" },
};

/** Real time for the portal and the sandbox alike. It stands still until the test moves it. */
export class TestClock {
  now = START;

  pass(seconds: number): void {
    this.now = new Date(this.now.getTime() + seconds * 1_000);
  }
}

/** What a member of staff and the worker would do, in a line each. */
export class Desk {
  constructor(
    readonly portal: Portal,
    readonly clock: TestClock,
  ) {}

  customer(details: Partial<z.input<typeof customerInput>> = {}) {
    return createCustomer(
      this.portal,
      staff,
      customerInput.parse({ key: randomUUID(), ...customerDetails, ...details }),
    );
  }

  /** For a year and the one default customer, unless told otherwise. */
  async register(name: string, details: Partial<z.input<typeof registrationInput>> = {}) {
    const customerId = details.customerId ?? (await this.customer({ key: "default" })).id;
    const input = registrationInput.parse({ key: randomUUID(), name, termMonths: 12, ...details, customerId });
    return registerDomain(this.portal, staff, input);
  }

  async renew(name: string, details: Partial<z.input<typeof renewalInput>> = {}, actor = staff) {
    const currentExpiry = details.currentExpiry ?? (await this.domain(name)).expiresAt.toISOString();
    const input = renewalInput.parse({ key: randomUUID(), name, termMonths: 12, ...details, currentExpiry });
    return renewDomain(this.portal, actor, input);
  }

  /** By its xn-- name. */
  domain(name: string) {
    return this.portal.db.domain.findUniqueOrThrow({ where: { name } });
  }

  /** Oldest first. */
  charges(name?: string) {
    return this.portal.db.charge.findMany({
      where: { domain: { name } },
      orderBy: [{ chargedAt: "asc" }, { id: "asc" }],
    });
  }

  async operation({ id }: { id: string }) {
    return (await getOperation(this.portal, id))!;
  }

  /** Lets every back-off and lease run out, then works the journal. */
  async work(): Promise<void> {
    this.clock.pass(61);
    await drain(this.portal);
  }

  /** Moves the calendar on both sides, a day at a time, as the Sandbox page does. */
  async advance(days: number): Promise<void> {
    await moveCalendar(this.portal, staff, { days });
    await followCalendar(this.portal, never);
  }
}

async function useAccount(
  portal: Portal,
  sandbox: TestSandbox,
  name: AccountName,
  use: (account: SandboxAccount) => Promise<void>,
) {
  const account = await SandboxAccount.signIn(portal, sandbox, name);
  await use(account);
  account.registry.close();
}

/** Each test gets a portal and a sandbox of its own, with no domains and no worker. .nz is served over EPP. */
export const test = base.extend<{
  /** How the sandbox serves .nz. */
  protocol: NzProtocol;
  /** Those that the portal is connected to. */
  zones: string[];
  clock: TestClock;
  dataDir: string;
  sandbox: TestSandbox;
  /** The lines that the portal has logged, at the debug level. */
  logged: string[];
  databaseUrl: string;
  portal: Portal;
  desk: Desk;
  /** Our own account at the sandbox, behind the portal's back. */
  us: SandboxAccount;
  rival: SandboxAccount;
}>({
  protocol: ({}, use) => use("epp"),
  zones: ({}, use) => use(["nz"]),
  clock: ({}, use) => use(new TestClock()),
  dataDir: async ({}, use) => {
    const folder = scratchFolder("rehita-portal-");
    createMasterKey(join(folder, "master.key"));
    await use(folder);
    rmSync(folder, { recursive: true, force: true });
  },
  sandbox: async ({ dataDir, clock, protocol }, use) => {
    const sandbox = await startTestSandbox({ folder: join(dataDir, "sandbox"), realTime: () => clock.now, protocol });
    await use(sandbox);
    await sandbox.stop();
  },
  logged: ({}, use) => use([]),
  databaseUrl: async ({}, use) => {
    const database = await createTestDatabase();
    await use(database.url);
    await database.drop();
  },
  portal: async ({ dataDir, databaseUrl, sandbox, clock, logged, zones }, use) => {
    const write = (line: string) => {
      logged.push(line);
      if (line.includes('"level":"error"')) process.stderr.write(line);
    };
    const portal = openPortal({
      config: readConfig({ REHITA_DATA_DIR: dataDir }),
      databaseUrl,
      log: createLog("test", "debug", { write }),
      realTime: () => clock.now,
    });
    await portal.db.installation.create({ data: { mode: "sandbox", masterKeyId: portal.secrets.keyId } });
    await connectSandbox(portal, zones);
    await setRateLimit(portal, false);
    await use(portal);
    await sandbox.control("PUT", "/faults", {});
    await closePortal(portal);
  },
  desk: ({ portal, clock }, use) => use(new Desk(portal, clock)),
  us: ({ portal, sandbox }, use) => useAccount(portal, sandbox, "registrar", use),
  rival: ({ portal, sandbox }, use) => useAccount(portal, sandbox, "rival", use),
});

/** The same, with one EPP connection that serves both .nz and .example. */
export const twoZoneTest = test.extend<{ zones: string[] }>({ zones: ({}, use) => use(["nz", "example"]) });

/** For `test`, or one that extends it. */
export function byProtocol<Fixtures extends { protocol: NzProtocol }>(eppTest: TestAPI<Fixtures>) {
  const srsTest = (eppTest as TestAPI<{ protocol: NzProtocol }>).extend<{ protocol: NzProtocol }>({
    protocol: ({}, use) => use("srs"),
  }) as unknown as TestAPI<Fixtures>;
  return {
    /** For what only the SRS has. */
    srsTest,
    /** For tests whose result depends on the protocol that .nz is served over. */
    onEachProtocol(define: (each: TestAPI<Fixtures>, protocol: NzProtocol) => void): void {
      describe("over EPP", () => define(eppTest, "epp"));
      describe("over the SRS", () => define(srsTest, "srs"));
    },
  };
}

export const { srsTest, onEachProtocol } = byProtocol(test);
