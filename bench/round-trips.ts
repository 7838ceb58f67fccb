import { execFile } from "node:child_process";
import { once } from "node:events";
import { mkdirSync, readFileSync } from "node:fs";
import type { IncomingMessage } from "node:http";
import { Agent, request } from "node:https";
import { join } from "node:path";
import { text } from "node:stream/consumers";
import { promisify } from "node:util";
import * as openpgp from "openpgp";
import { createLog } from "@/lib/platform/log";
import { packageRoot } from "@/lib/platform/package-root";
import { spellNumber } from "@/lib/platform/spell-count";
import { checkNames } from "@/lib/portfolio/domains/check-names";
import { formMediaType } from "@/lib/registry/protocols/srs";
import { milliseconds, percentile, requireCount } from "./measure";
import { fillRegistry } from "./portfolio";
import { atMost, counted, faster, type Result } from "./results";
import type { Rig } from "./rig";

const run = promisify(execFile);
const TURNS = 7;

/** Does some round trips, and gives how many. */
type Contender = () => Promise<number>;

function repeating(times: number, trip: () => Promise<void>): Contender {
  return async () => {
    for (let done = 0; done < times; done += 1) await trip();
    return times;
  };
}

async function bareTrip({ connections: { srs }, lifetime }: Rig, xml: string): Promise<() => Promise<void>> {
  const { id, sign } = srs.accounts.registrar;
  const signingKeys = await openpgp.readPrivateKey({ armoredKey: readFileSync(sign, "utf8") });
  const verificationKeys = await openpgp.readKey({ armoredKey: readFileSync(srs.verify, "utf8") });
  const agent = await lifetime.start(
    () => new Agent({ keepAlive: true, ca: readFileSync(srs.certificate) }),
    (started) => started.destroy(),
  );
  const messageOf = (words: string): Promise<openpgp.Message<Buffer>> =>
    openpgp.createMessage({ binary: Buffer.from(words) });
  return async () => {
    const s = (await openpgp.sign({ message: await messageOf(xml), signingKeys, detached: true })) as string;
    const post = request(srs.url, { method: "POST", agent, headers: { "Content-Type": formMediaType } });
    post.end(new URLSearchParams({ r: xml, n: String(id), s }).toString());
    const [response] = (await once(post, "response")) as [IncomingMessage];
    const form = new URLSearchParams(await text(response));
    const [reply, armoredSignature] = [form.get("r") ?? "", form.get("s") ?? ""];
    const signature = await openpgp.readSignature({ armoredSignature });
    await openpgp.verify({ message: await messageOf(reply), signature, verificationKeys, expectSigned: true });
    if (!reply.includes('Status="Active"')) throw new Error(`The bare loop was refused: ${reply}`);
  };
}

async function shellScript(rig: Rig, xml: string, times: number): Promise<Contender> {
  const { url, certificate, verify, accounts } = rig.connections.srs;
  const cwd = join(rig.folder, "gpg");
  const options = { cwd, env: { ...process.env, GNUPGHOME: cwd } };
  mkdirSync(cwd, { mode: 0o700 });
  await rig.lifetime.start(
    () => run("gpg", ["--batch", "--import", accounts.registrar.sign, verify], options),
    () => run("gpgconf", ["--kill", "all"], options),
  );
  const args = [url, certificate, String(accounts.registrar.id), xml, String(times)];
  return () => run("sh", [join(packageRoot(), "bench/whois.sh"), ...args], options).then(() => times);
}

export async function benchWhois(rig: Rig): Promise<Result[]> {
  await fillRegistry(rig, 1, 1);
  const { Domain } = (await rig.client.pages({ Action: "DomainDetailsQry" }).next()).value as {
    Domain: [{ DomainName: string }];
  };
  const whois = { Action: "Whois", DomainName: Domain[0].DomainName } as const;
  const { xml } = await rig.client.prepare([whois]);
  const contenders = [
    repeating(rig.size(200), async () => {
      const { ok } = await rig.client.send(whois);
      if (!ok) throw new Error("The client was refused.");
    }),
    repeating(rig.size(200), await bareTrip(rig, xml)),
    await shellScript(rig, xml, rig.size(30)),
  ];
  const samples = contenders.map((): number[] => []);
  // They take turns, so that a slow moment falls on each alike. The first turn only warms them.
  for (let turn = 0; turn <= TURNS; turn += 1) {
    for (const [index, contender] of contenders.entries()) {
      let trips = 0;
      const took = await milliseconds(async () => (trips = await contender()));
      if (turn > 0) samples[index]?.push(took / trips);
    }
  }
  const [ours = 0, bare = 0, shell = 0] = samples.map((each) => percentile(each, 0.5));
  return [
    faster(7, { work: "Whois, against gpg and curl", unit: "ms", ours, against: shell }),
    atMost(1.2, { work: "Whois, against bare openpgp and https", unit: "ms", ours, against: bare }),
  ];
}

export async function benchNameCheck(rig: Rig): Promise<Result[]> {
  let documents = 0;
  const write = (line: string): void => void (line.includes("SRS request answered") && (documents += 1));
  const { portal } = await rig.newSite(createLog("bench", "info", { write }));
  const names = Array.from({ length: rig.size(1_000) }, (_, at) => `unregistered-${at}.co.nz`);

  const [together, singly]: [number[], number[]] = [[], []];
  for (let turn = 0; turn <= 3; turn += 1) {
    documents = 0;
    const took = await milliseconds(async () => {
      const free = (await checkNames(portal, names)).filter(({ status }) => status === "available");
      requireCount("free names", free.length, names.length);
    });
    const tookSingly = await milliseconds(async () => {
      for (const DomainName of names) await rig.client.send({ Action: "Whois", DomainName, FullResult: false });
    });
    if (turn > 0) together.push(took);
    if (turn > 0) singly.push(tookSingly);
  }
  if (documents === 0) throw new Error("The client’s log shows no document.");
  const [ours, against] = [percentile(together, 0.5), percentile(singly, 0.5)];
  const work = `Checking ${spellNumber(names.length)} names`;
  return [
    faster(15, { work: `${work}, against a document for each`, unit: "ms", ours, against }),
    counted(`${work}: documents sent`, documents, 20),
  ];
}
