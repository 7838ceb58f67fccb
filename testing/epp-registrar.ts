import { expect, type TestContext } from "vitest";
import type { CommandDraft, EppClient } from "@/lib/registry/protocols/epp";
import { byAccount } from "@/sandbox/setup/accounts";
import { openCorpus } from "./corpus";
import { schemaFaults } from "./epp-schemas";
import { startTestSandbox } from "./sandbox";
import { needs } from "./tools";

export const EPP_START = "2027-03-14T01:00:00.000Z";
export const CODE = "Kea4Tui5Weka6Moa";
export const HOSTS = ["ns1.example.net", "ns2.example.net"];
export const card = {
  postalInfo: [
    {
      form: "local",
      name: "Mere Pārata",
      address: { street: ["1 Example Quay"], city: "Whangārei", postcode: "0110", country: "NZ" },
    },
  ],
  phone: "+64.45550100",
  email: "mere@example.org",
  authCode: CODE,
} as const;

/** One account's commands to the sandbox's EPP server. Every answer is added to `answers`. */
export class EppRegistrar {
  constructor(
    readonly client: EppClient,
    readonly contactId: string,
    readonly answers: string[],
  ) {}

  async send<Command extends CommandDraft>(command: Command) {
    return (await this.client.send(command, { onReply: (xml) => void this.answers.push(xml) })).response;
  }

  async ok<Command extends CommandDraft>(command: Command) {
    const response = await this.send(command);
    expect(response.code, `${command.type}: ${response.details[0]?.reason}`).toBeLessThan(2000);
    return response;
  }

  /** The code and the reason, such as "2302 The name is already registered (kea.nz)". */
  async verdict(command: CommandDraft): Promise<string> {
    const { code, details } = await this.send(command);
    return [code, details[0]?.reason].join(" ").trim();
  }

  creation(name: string, more: Partial<CommandDraft<"domain:create">> = {}): CommandDraft<"domain:create"> {
    const id = this.contactId;
    const contacts = (["admin", "tech"] as const).map((role) => ({ role, id }));
    return { type: "domain:create", name, registrant: id, contacts, nameServers: HOSTS, authCode: CODE, ...more };
  }

  async info(name: string) {
    const { data, extensions } = await this.ok({ type: "domain:info", name });
    const [statuses, graces] = [data!, extensions.grace].map(
      (held) => held?.statuses.map(({ status }) => status) ?? [],
    );
    return { ...data!, ...extensions, statuses, graces };
  }

  /** Reads and acknowledges the whole queue. */
  async news(): Promise<string[]> {
    const news = [];
    for (;;) {
      const { queue, data } = await this.ok({ type: "poll:request" });
      if (!queue) return news;
      news.push(queue.message + (data?.type === "domain:transfer" ? ` [${data.status}]` : ""));
      await this.ok({ type: "poll:ack", messageId: queue.id });
    }
  }
}

/** A sandbox that serves .nz over EPP, with a stopped clock. The test fails if any answer breaks the real XSDs. */
export async function startEppSandbox(context: Pick<TestContext, "skip" | "task" | "onTestFinished">) {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  const sandbox = await startTestSandbox({ protocol: "epp", realTime: () => new Date(EPP_START) });
  const answers: string[] = [];
  context.onTestFinished(async () => {
    await sandbox.stop();
    expect(schemaFaults(corpus, answers)).toEqual([]);
  });
  const {
    registrar: us,
    rival,
    registry,
  } = byAccount((name) => new EppRegistrar(sandbox.epp[name], `${name}-1`, answers));
  for (const each of [us, rival]) await each.ok({ type: "contact:create", id: each.contactId, ...card });
  for (const name of HOSTS) await us.ok({ type: "host:create", name });
  return { sandbox, us, rival, registry, answers };
}
