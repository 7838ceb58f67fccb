import { expect, onTestFinished, test } from "vitest";
import * as eppPeer from "../../../testing/epp-peer";
import * as srsPeer from "../../../testing/srs-peer";
import { atEachLimit, MB } from "../../../testing/xml-limits";
import * as core from "./core";
import * as epp from "./epp";
import * as srs from "./srs";

const times = (count: number, each: (at: number) => string) =>
  Array.from({ length: count }, (_, at) => each(at)).join("");

/** Each gives a way to send a command whose reply the test writes. */
async function eppRegistry() {
  let reply = "";
  const peer = await eppPeer.startPeer(() => reply);
  const client = new epp.EppClient(peer.options);
  onTestFinished(() => client.close());
  return <Command extends epp.CommandDraft>(command: Command, xml: string) => {
    reply = xml;
    return client.send({ ...command, clientTransactionId: "one" });
  };
}

async function srsRegistry(answer: (posted: srsPeer.Posted) => string) {
  const { url } = await srsPeer.startPeer((posted) => srsPeer.signed(answer(posted)));
  const keys = { signingKey: srsPeer.registrar.key, registryKeys: srsPeer.registry.keys };
  const client = new srs.SrsClient({ url, registrarId: 90, certificate: srsPeer.tls.cert, ...keys });
  onTestFinished(() => client.close());
  return client;
}

const eppReply = (content: string) => eppPeer.replyXml(1000, "one", content);
const srsReply = (action: string, content: string, id = "one") =>
  srsPeer.replyXml(srsPeer.responseXml(action, id, content));

test.for<[epp.CommandDraft, number, number]>([
  [{ type: "domain:delete", name: "kea.nz" }, 5_000, MB],
  [{ type: "domain:info", name: "kea.nz" }, 25_000, 4 * MB],
  [{ type: "poll:request" }, 100_000, 8 * MB],
])("EPP: the reply to %j may have %i elements", async ([command, elements, bytes]) => {
  const send = await eppRegistry();
  const [first, ...others] = atEachLimit((content) => eppReply(`<extension>${content}</extension>`), {
    elements,
    bytes,
  });
  for (const { inside, past, refusal } of elements === 5_000 ? [first!, ...others] : [first!, others.at(-1)!]) {
    expect((await send(command, inside())).ok).toBe(true);
    await expect(send(command, past())).rejects.toMatchObject({
      name: "NoAnswerError",
      message: expect.stringContaining(refusal),
    });
  }
});

test("EPP: a greeting and a login's reply are held to the least", async () => {
  const limits = { elements: 5_000 };
  const [greeting] = atEachLimit((more) => eppPeer.greetingXml().replace("<svID>", `${more}<svID>`), limits);
  const connect = async (session: Parameters<typeof eppPeer.startPeer>[1]) => {
    const client = new epp.EppClient((await eppPeer.startPeer(undefined, session)).options);
    return client.connect().finally(() => client.close());
  };
  expect((await connect({ greeting: greeting!.inside() })).language).toBe("en");
  await expect(connect({ greeting: greeting!.past() })).rejects.toThrow(greeting!.refusal);
  const login = ({ id }: eppPeer.Received) => eppPeer.replyXml(1000, id, "<a/>".repeat(5_000));
  await expect(connect({ login })).rejects.toThrow(greeting!.refusal);
});

test("EPP: a domain with 10,000 hosts, a check of 1,000 names and a long message are read whole", async () => {
  const send = await eppRegistry();
  const data = (name: string, content: string) =>
    `<resData><domain:${name} xmlns:domain="${eppPeer.ietf}domain-1.0">${content}</domain:${name}></resData>`;
  const hosts = times(10_000, (at) => `\n        <domain:host>name-server-${at}.kea.co.nz</domain:host>`);
  const domain = data("infData", `<domain:name>kea.co.nz</domain:name><domain:roid>1-NZ</domain:roid>${hosts}`);
  const info = await send({ type: "domain:info", name: "kea.co.nz" }, eppReply(domain));
  expect(JSON.stringify(info.response.data).match(/name-server-/g)).toHaveLength(10_000);

  const names = Array.from({ length: 1_000 }, (_, at) => `kea-${at}.nz`);
  const taken = (at: number) =>
    `<domain:cd><domain:name avail="0">${names[at]}</domain:name><domain:reason>In use</domain:reason></domain:cd>`;
  const check = await send({ type: "domain:check", names }, eppReply(data("chkData", times(1_000, taken))));
  expect(JSON.stringify(check.response.data).match(/In use/g)).toHaveLength(1_000);

  const text = times(100_000, (at) => `&lt;kea-${at}.co.nz&gt; has expired.\n`);
  const poll = await send({ type: "poll:request" }, eppReply(`<msgQ count="1" id="1"><msg>${text}</msg></msgQ>`));
  expect(poll.response.queue?.message?.match(/has expired/g)).toHaveLength(100_000);
});

const kea = '<Domain DomainName="kea.nz" Status="Active"/>';
const update = { Action: "DomainUpdate", ActionId: "one", Delegate: true } as const;

test.for<[srs.Action, number]>([
  [{ Action: "Whois", QryId: "one", DomainName: "kea.nz" }, 1_500],
  [{ ...update, DomainNameFilter: ["kea.nz", "tui.nz"] }, 2_000],
  [{ Action: "DomainDetailsQry", QryId: "one", MaxResults: 100 }, 51_000],
  [{ ...update, DomainNameFilter: ["*.nz"] }, 250_000],
])("SRS: the reply to %j may have %i elements", async ([action, elements]) => {
  let reply = "";
  const client = await srsRegistry(() => reply);
  const ways = atEachLimit((content) => srsReply(action.Action, kea + content), { elements });
  for (const { inside, past, refusal } of elements === 1_500 ? ways : ways.slice(0, 1)) {
    reply = inside();
    expect((await client.send(action, { allowWildcardUpdate: true })).ok).toBe(true);
    reply = past();
    await expect(client.send(action, { allowWildcardUpdate: true })).rejects.toMatchObject({
      name: "NoAnswerError",
      message: expect.stringContaining(refusal),
    });
  }
});

/** With every field, and this many name servers and DS records. */
function domainXml(most: number): string {
  const when = 'Year="2020" Month="1" Day="2" Hour="03" Minute="04" Second="05" TimeZoneOffset="+13:00"';
  const phone = 'CountryCode="64" AreaCode="4" LocalNumber="5550100"';
  const address = '<PostalAddress Address1="1 Kea Road" City="Nelson" PostalCode="7010" CountryCode="NZ"/>';
  const contact = (role: string) =>
    `<${role}Contact Name="Kea" Email="kea@example.com">${address}<Phone ${phone}/><Fax ${phone}/></${role}Contact>`;
  const ds = (at: number) => `<DS KeyTag="${at}" Algorithm="13" DigestType="2"><Digest><![CDATA[0A]]></Digest></DS>`;
  return `<Domain DomainName="kea.nz" Status="Active" Delegate="1" Term="12" RegistrarId="90">
    <NameServers>${times(most, (at) => `<Server FQDN="ns${at}.kea.nz" IP4Addr="192.0.2.1"/>`)}</NameServers>
    <DNSSEC>${times(most, ds)}</DNSSEC>${["Registrant", "Admin", "Technical"].map(contact).join("")}
    <BilledUntil ${when}/><RegisteredDate ${when}/><CancelledDate ${when}/><LockedDate ${when}/>
    <AuditDetails RegistrarId="90" ActionId="a"><AuditTime><From ${when}/><To ${when}/></AuditTime></AuditDetails>
  </Domain>`;
}

test.for<[srs.Action, number, number]>([
  [{ Action: "Whois", QryId: "one", DomainName: "kea.nz" }, 1, 99],
  [{ Action: "DomainDetailsQry", QryId: "one", MaxResults: 1_000 }, 1_000, 10],
  [{ Action: "DomainDetailsQry", QryId: "one", ShowHistory: true, MaxResults: 1 }, 2_000, 2],
])("SRS: %j is read whole with %i rows, of %i name servers and DS records each", async ([action, rows, most]) => {
  const client = await srsRegistry(() => srsReply(action.Action, domainXml(most).repeat(rows)));
  const { results, problems } = await client.post(await client.prepare([action]));
  expect([(results[0].response as srs.SrsResponse).Domain?.length, problems]).toEqual([rows, []]);
});

test("SRS: a page with too many elements is asked for again, smaller", async () => {
  const asked: number[] = [];
  const client = await srsRegistry(({ xml }) => {
    asked.push(Number(srsPeer.attributeIn(xml, "MaxResults")));
    return srsReply("GetMessages", asked.length === 1 ? "<a/>".repeat(250_000) : "", srsPeer.attributeIn(xml, "QryId"));
  });
  for await (const page of client.pages({ Action: "GetMessages", QueueMode: true })) expect(page.Message).toEqual([]);
  expect(asked).toEqual([100, 50]);
});

test("SRS: the faults of a document do not outnumber its actions by more than 1,000", () => {
  const bad = '<Domain DomainName="kea.nz" Term="a" Colour="red"/>';
  expect(srs.decodeResponse(srsReply("Whois", bad.repeat(5_000))).problems).toHaveLength(1_000);
});

test("CORE: a reply may have 1,000 fields, and a list of transactions 100,000", async () => {
  const made = await core.generateDsaKey({ name: "CORE-1", email: "core@registrar.example" });
  const signingKey = await core.readSigningKey(made.privateKey);
  let fields = 0;
  const transport: core.Transport = {
    open: async (receiver) => ({
      close: () => undefined,
      async send(text) {
        const ids = core.readMessage(text).payload.pick(["registrar-id", "transaction-id"]);
        const reply = { ...ids, "response-type": "reply", success: "yes", list: Array(fields - 4).fill("a") };
        receiver.message(await core.signMessage(core.Payload.of(reply), signingKey));
      },
    }),
  };
  const registryKeys = await core.readVerifyingKeys(made.publicKey);
  const client = new core.CoreClient({ transport, registrarId: "CORE-1", signingKey, registryKeys });
  const ask = async (count: number, type: core.RequestType, given?: core.Fields) => {
    fields = count;
    return (await client.request(type, given)).payload.pairs.length;
  };
  expect(await ask(1_000, "inquire host", { handle: "COHO-1" })).toBe(1_000);
  await expect(ask(1_001, "inquire host", { handle: "COHO-1" })).rejects.toThrow("fields than the limit of 1,000");
  expect(await ask(100_000, "query")).toBe(100_000);
  expect(() => core.parsePayload("a:\n".repeat(100_001))).toThrow("fields than the limit of 100,000");
});
