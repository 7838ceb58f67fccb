import { requestKind } from "@/lib/channels/transfer-page/advance-request";
import { type Fields, findDraft } from "@/lib/channels/transfer-page/draft";
import { postForm } from "@/lib/channels/transfer-page/post-form";
import { readRequestStatus } from "@/lib/channels/transfer-page/request-status";
import { transferRoutines } from "@/lib/channels/transfer-page/transfer-routines";
import { readPublicSite } from "@/lib/office/public-site/read-public-site";
import { portfolioConsumers } from "@/lib/portfolio/consumers";
import { runIfDue } from "@/lib/registry/routines/routine";
import { addSampleBranding } from "@/lib/runtime/sandbox/sample-branding";
import { byProtocol, type Desk, never, test as base } from "./fixtures";
import { workJobs } from "./jobs";
import { deliverMail } from "./mail";
import type { TestSandbox } from "./sandbox";
import type { Order } from "./sandbox-account";

const ownDetails = {
  ...{ name: "Tāne Whārangi", email: "tane@example.com", phone: "09 555 0100" },
  ...{ "address.line1": "1 Example Road", "address.city": "Whangārei", "address.postcode": "0110" },
};

/** One browser at /transfer: it holds a cookie, and posts each form as the page would have filled it in. */
export class TransferVisitor {
  token: string | undefined;
  path = "/transfer";

  constructor(
    readonly desk: Desk,
    readonly sandbox: TestSandbox,
    public address: string,
  ) {}

  /** Gives the errors that the next page shows. */
  async post(form: Fields): Promise<Fields> {
    const { path, token } = await postForm(this.desk.portal, this, form);
    this.path = path;
    this.token = token ?? this.token;
    return (await this.typed())?.errors?.fields ?? {};
  }

  async typed() {
    return (await findDraft(this.desk.portal, this.token))?.typed;
  }

  enter(...pairs: [name: string, udai: string][]) {
    const fields = pairs.flatMap(([name, udai], row) => [
      [`name.${row}`, name],
      [`udai.${row}`, udai],
    ]);
    return this.post({ stage: "domains", ...Object.fromEntries(fields) });
  }

  async details(changes: Fields = {}) {
    const shown: Fields = (await this.typed())?.details ?? {};
    // Over EPP the registry shows no other registrar's contacts, so the holder types their own.
    const typesOwn = this.sandbox.connections.epp.zones.includes("nz") && !shown.name;
    return this.post({ stage: "details", ...shown, ...(typesOwn && ownDetails), ...changes });
  }

  async accept() {
    const { version } = (await readPublicSite(this.desk.portal)).terms;
    return this.post({ stage: "terms", accept: "on", version: String(version) });
  }

  /** From the newest mail that really reached the address in the form. */
  async mailedCode(): Promise<string> {
    const email = (await this.typed())!.details.email!.toLowerCase();
    const mails = await deliverMail(this.desk.portal, this.sandbox, email);
    const mail = mails.find(({ subject }) => subject.startsWith("Your code"));
    return /Your code is (\d{6})/.exec(mail!.text)![1]!;
  }

  async confirm(code?: string) {
    return this.post({ stage: "code", code: code ?? (await this.mailedCode()) });
  }

  /** Up to the page that asks for the mailed code. */
  async reachCode(pairs: [string, string][], changes: Fields = {}): Promise<void> {
    const errors = [await this.enter(...pairs), await this.details(changes)];
    if (this.path === "/transfer/terms") errors.push(await this.accept());
    if (this.path !== "/transfer/code") throw new Error(`Stopped at ${this.path}: ${JSON.stringify(errors)}`);
  }

  async send(pairs: [string, string][], changes: Fields = {}) {
    await this.reachCode(pairs, changes);
    return this.confirm();
  }

  status() {
    return readRequestStatus(this.desk.portal, this.path.replace("/transfer/status/", ""));
  }
}

/** What the worker would do, until no request is moving or the journal can get no further. */
export async function workRequests(desk: Desk): Promise<void> {
  for (let round = 0; round < 6; round++) {
    await desk.work();
    for (const routine of [...portfolioConsumers, ...transferRoutines])
      await runIfDue(desk.portal, routine, never, "wait");
    await workJobs(desk.portal, requestKind);
    if ((await desk.portal.db.transferRequest.count({ where: { job: { state: "running" } } })) === 0) return;
  }
}

export const test = base.extend<{
  visit: (address?: string) => TransferVisitor;
  /** Registers names at the rival, waits out their first days, and gives each with its UDAI. */
  atRival: (...domains: (string | [string, Order])[]) => Promise<[string, string][]>;
}>({
  visit: async ({ desk, sandbox }, use) => {
    await addSampleBranding(desk.portal);
    await use((address = "192.0.2.1") => new TransferVisitor(desk, sandbox, address));
  },
  atRival: ({ desk, rival }, use) =>
    use(async (...domains) => {
      const pairs: [string, string][] = [];
      for (const domain of domains) {
        const [name, order] = typeof domain === "string" ? [domain] : domain;
        pairs.push([name, await rival.register(name, order)]);
      }
      desk.clock.pass(6 * 86_400);
      return pairs;
    }),
});

export const { srsTest, onEachProtocol } = byProtocol(test);
