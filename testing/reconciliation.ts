import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import type { BridgeStep } from "@/lib/platform/database";
import { storeUpload } from "@/lib/platform/files/uploads";
import { cancelDomain } from "@/lib/portfolio/domains/cancel-domain";
import { closeMonth } from "@/lib/reconciliation/matching/close-month";
import { fetchLedger } from "@/lib/reconciliation/matching/fetch-ledger";
import { listCases } from "@/lib/reconciliation/matching/list-cases";
import { readReconciliation } from "@/lib/reconciliation/matching/read-reconciliation";
import { settle, type SettlementInput } from "@/lib/reconciliation/matching/settle";
import type { Remedy } from "@/lib/reconciliation/matching/steps";
import { type StatementLine, storeStatementLines } from "@/lib/reconciliation/matching/store-statement-lines";
import { importStatement, inspectStatement, statementInput } from "@/lib/reconciliation/statements/import-statement";
import { setCalendar, workTheDay } from "@/lib/runtime/sandbox/calendar";
import { byProtocol, type Desk, never, staff, test as base } from "./fixtures";
import type { TestSandbox } from "./sandbox";

/** What billing staff would do, and what a registry might do to them, in a line each. */
export class Accounts {
  #days = 0;

  constructor(
    readonly desk: Desk,
    readonly sandbox: TestSandbox,
    readonly connectionId: string,
  ) {}

  get portal() {
    return this.desk.portal;
  }

  /** Moves the calendar in one step. */
  async skip(days: number) {
    await setCalendar(this.portal, (this.#days += days));
    await workTheDay(this.portal, never);
  }

  cancel(name: string) {
    return cancelDomain(this.portal, staff, { key: randomUUID(), name });
  }

  fetch() {
    this.desk.clock.pass(2);
    return fetchLedger(this.portal, { connectionId: this.connectionId });
  }

  /** Fetches the registry's lines, or where it gives none, imports its statement. */
  async update() {
    if (!this.sandbox.connections.epp.zones.includes("nz")) return void (await this.fetch());
    this.desk.clock.pass(2);
    const { name, content } = await this.sandbox.control("POST", "/epp/statement", {});
    const upload = await storeUpload(this.portal, staff, { name, body: Readable.from([Buffer.from(content)]) });
    const given = { connectionId: this.connectionId, uploadId: upload.id };
    const { choices } = await inspectStatement(this.portal, staff, given);
    await importStatement(this.portal, staff, statementInput.parse({ ...given, ...choices }));
  }

  async importLines(lines: StatementLine[]) {
    const statement = { connectionId: this.connectionId, fileName: "a.csv", now: await this.portal.clock.now(), lines };
    return this.portal.db.$transaction((tx) => storeStatementLines(tx, statement));
  }

  /** Adjusts or spoils the line of a domain's registration, unless the body names another period. */
  async spoil(how: "adjust" | "misbill", name: string, body: object) {
    const { registeredAt: periodStart } = await this.desk.domain(name);
    await this.sandbox.control("POST", `/registry/${how}`, { name, periodStart, ...body });
  }

  read(month: string) {
    return readReconciliation(this.portal, { connectionId: this.connectionId, month });
  }

  /** Each step's cents. */
  async steps(month: string) {
    return Object.fromEntries((await this.read(month)).bridge.steps.map(({ step, cents }) => [step, cents]));
  }

  async cases(month: string, step: BridgeStep) {
    await this.read(month);
    return (await listCases(this.portal.db, { connectionId: this.connectionId, month }, step, {}, 1_000)).rows;
  }

  async settle(month: string, steps: BridgeStep[], remedy: Remedy, details: Partial<SettlementInput> = {}) {
    const caseIds = [];
    for (const step of steps) caseIds.push(...(await this.cases(month, step)).map(({ id }) => id));
    const input = { key: randomUUID(), connectionId: this.connectionId, remedy, caseIds, note: "Agreed", ...details };
    await settle(this.portal, staff, input);
  }

  close(month: string) {
    return closeMonth(this.portal, staff, { connectionId: this.connectionId, month });
  }
}

export const test = base.extend<{ accounts: Accounts }>({
  accounts: async ({ desk, sandbox, portal }, use) =>
    use(new Accounts(desk, sandbox, (await portal.db.connection.findFirstOrThrow()).id)),
});

export const { srsTest, onEachProtocol } = byProtocol(test);
