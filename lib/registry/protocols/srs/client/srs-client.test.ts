import { once } from "node:events";
import { inspect } from "node:util";
import { pino } from "pino";
import { describe, expect, onTestFinished, test, vi } from "vitest";
import {
  attributeIn,
  errorXml,
  type Posted,
  registrar,
  registry,
  replyXml,
  responseXml,
  signed,
  startPeer,
  stranger,
  tls,
} from "../../../../../testing/srs-peer";
import { type Action, InvalidDocumentError, SrsClient, type SrsClientOptions, verifyDetached } from "..";

const renew: Action<"DomainUpdate"> = {
  Action: "DomainUpdate",
  ActionId: "a1",
  Renew: true,
  Term: 12,
  DomainNameFilter: ["kea.nz"],
};
const whois: Action<"Whois"> = { Action: "Whois", DomainName: "kea.nz" };
const kea = '<Domain DomainName="kea.nz" Status="Active"/>';
const renewed = replyXml(responseXml("DomainUpdate", "a1", kea));
const answerWhois = ({ xml }: Posted) => signed(replyXml(responseXml("Whois", attributeIn(xml, "QryId"), kea)));

async function connect(
  answer: Parameters<typeof startPeer>[0],
  options: Partial<SrsClientOptions> = {},
  secure = true,
) {
  const peer = await startPeer(answer, secure);
  const keys = { signingKey: registrar.key, registryKeys: registry.keys, certificate: tls.cert };
  const client = new SrsClient({ url: peer.url, registrarId: 90, ...keys, ...options });
  onTestFinished(() => client.close());
  return { peer, client };
}

describe("a good exchange", () => {
  test("posts a signed form of one ASCII line, and keeps both documents", async () => {
    const { peer, client } = await connect(() => signed(renewed));
    const prepared = await client.prepare([{ ...renew, AuditText: "kōwhai\n" }]);
    expect(peer.connections()).toBe(0);
    const { results, exchange } = await client.post({ xml: prepared.xml, signature: prepared.signature });

    const { form, xml, request } = peer.posts[0]!;
    expect(request.headers["content-type"]).toBe("application/x-www-form-urlencoded");
    expect(Object.fromEntries(form)).toEqual({ n: "90", r: prepared.xml, s: prepared.signature });
    expect(xml).toMatch(/^<NZSRSRequest VerMajor="8" VerMinor="0">[ -~]+$/);
    await verifyDetached(Buffer.from(xml), form.get("s")!, registrar.keys);
    expect(results).toMatchObject([
      { ok: true, response: { FeSeq: "82817269888813521", Domain: [{ Status: "Active" }] } },
    ]);
    expect(exchange.reply.xml).toBe(renewed);
    await verifyDetached(Buffer.from(exchange.reply.xml), exchange.reply.signature, registry.keys);
  });

  test("a batch has a result for each action", async () => {
    const { client } = await connect(({ xml }) =>
      signed(
        replyXml(
          responseXml("Whois", attributeIn(xml, "QryId"), errorXml("INVALID_CCTLD")) +
            responseXml("DomainUpdate", "a1"),
        ),
      ),
    );
    expect(await client.batch([whois, renew])).toMatchObject([
      { ok: false, error: { ErrorId: "INVALID_CCTLD" } },
      { ok: true, response: { Domain: [] } },
    ]);
  });

  test("a connection is kept, and we are the ones to drop it when idle", async () => {
    const { peer, client } = await connect(answerWhois);
    for (let sent = 0; sent < 3; sent++) await client.send(whois);
    expect(peer.connections()).toBe(1);
    await once(peer.posts[0]!.request.socket, "end");
    expect((await client.send(whois)).ok).toBe(true);
    expect(peer.connections()).toBe(2);
  });

  test("a signed reply counts whatever its HTTP status, by any of the registry's keys", async () => {
    const registryKeys = [...registry.keys, ...stranger.keys];
    const { client } = await connect(({ response }) => ((response.statusCode = 500), signed(renewed, stranger.key)), {
      registryKeys,
    });
    expect((await client.send(renew)).ok).toBe(true);
  });

  test("an older version may use what 8.0 withdrew", async () => {
    const query: Action = { Action: "DomainDetailsQry", ChangedInDateRange: {} };
    const [old, current] = [await connect(answerWhois, { version: "5.2" }), await connect(answerWhois)];
    expect((await old.client.prepare([query])).xml).toContain('VerMajor="5" VerMinor="2"');
    await expect(current.client.prepare([query])).rejects.toThrow(/withdrawn/);
  });
});

describe("no trustworthy answer", () => {
  const forms: [string, string, () => Promise<string> | string][] = [
    ["altered", "bad-signature", async () => (await signed(renewed)).replace("Active", "Activf")],
    ["signed by another key", "bad-signature", () => signed(renewed, stranger.key)],
    ["unsigned", "unsigned", () => `r=${encodeURIComponent(renewed)}`],
    ["an unsigned error", "unsigned", () => replyXml(errorXml("SIG_INVALID"))],
    ["a proxy's page", "unsigned", () => "<html>Bad gateway"],
    ["two documents", "unsigned", async () => `${await signed(renewed)}&r=x`],
    ["for another id", "other-request", () => signed(renewed.replace("a1", "a0"))],
    ["for no id", "other-request", () => signed(replyXml(responseXml("DomainUpdate", undefined, kea)))],
    ["for another action", "other-request", () => signed(renewed.replace("DomainUpdate", "DomainCreate"))],
    ["for another registrar", "other-request", () => signed(replyXml(responseXml("DomainUpdate", "a1"), "91"))],
    [
      "for another recipient",
      "other-request",
      () => signed(replyXml(responseXml("DomainUpdate", "a1", "", 'RecipientRegistrarId="91"'))),
    ],
    ["for more actions", "other-request", () => signed(replyXml(responseXml("DomainUpdate", "a1").repeat(2)))],
    ["signed but cut short", "malformed", () => signed(renewed.slice(0, -16))],
  ];

  test.each(forms)("a reply that is %s is kept, not believed, and not retried", async (_, reason, answer) => {
    const { peer, client } = await connect(answer);
    const failure = await client.send(renew).catch((error) => error);
    expect(failure).toMatchObject({ name: "NoAnswerError", reason });
    expect(failure.exchange.reply.xml).not.toBe("");
    expect(peer.posts).toHaveLength(1);
  });

  test("an earlier answer to the same query does not pass for this one", async () => {
    let first: Promise<string> | undefined;
    const { client } = await connect((posted) => (first ??= answerWhois(posted)));
    await client.send(whois);
    await expect(client.send(whois)).rejects.toMatchObject({ reason: "other-request" });
  });

  test("a Whois with no QryId is matched by its name", async () => {
    const { client } = await connect(answerWhois);
    const ask = (name: string) =>
      client.sendXml(`<SRSRequest VerMajor="5" VerMinor="0"><Whois DomainName="${name}"/></SRSRequest>`);
    expect((await ask("KEA.nz")).results[0]?.ok).toBe(true);
    await expect(ask("tui.nz")).rejects.toThrow(/about kea.nz, not tui.nz/);
  });

  test("a success without its content is no answer", async () => {
    const { client } = await connect(({ xml }) => signed(replyXml(responseXml("Whois", attributeIn(xml, "QryId")))));
    await expect(client.send(whois)).rejects.toMatchObject({ reason: "malformed" });
  });

  test("a signed error for the whole document counts only while it is fresh", async () => {
    const error = replyXml(errorXml("LOCK_ERROR", "kea.nz"));
    const earlier = await signed(error);
    const { client } = await connect(() => earlier);
    const failure = await client.send(renew).catch((thrown) => thrown);
    expect([failure.name, failure.error.ErrorId, failure.exchange.reply.xml]).toEqual([
      "DocumentError",
      "LOCK_ERROR",
      error,
    ]);

    vi.useFakeTimers({ toFake: ["Date"], now: Date.now() + 3_600_000 });
    onTestFinished(() => void vi.useRealTimers());
    await expect(client.send(renew)).rejects.toMatchObject({ name: "NoAnswerError", reason: "other-request" });
  });

  test.each<[string, (posted: Posted) => unknown]>([
    ["cut", ({ request }) => request.socket.destroy()],
    [
      "cut",
      ({ request, response }) =>
        response.writeHead(200, { "Content-Length": 99 }).write("r=", () => request.socket.destroy()),
    ],
    ["too-large", ({ response }) => response.writeHead(200).write(Buffer.alloc(33 * 1024 * 1024))],
  ])("%s, on a kept connection, is not retried", async (reason, misbehave) => {
    const { peer, client } = await connect((posted) =>
      posted.xml.includes("Whois") ? answerWhois(posted) : void misbehave(posted),
    );
    await client.send(whois);
    await expect(client.send(renew)).rejects.toMatchObject({ name: "NoAnswerError", reason });
    expect([peer.posts.length, peer.connections()]).toEqual([2, 1]);
  });

  test("the time-out is ours, and is not cut short by the idle limit", async () => {
    const { peer, client } = await connect(() => undefined, { timeoutMs: 3000 });
    await expect(client.send(renew)).rejects.toMatchObject({ name: "NoAnswerError", reason: "timeout" });
    expect(peer.posts).toHaveLength(1);
  });
});

describe("certainly not sent", () => {
  test("a refused connection", async () => {
    const { peer, client } = await connect(answerWhois);
    await peer.stop();
    await expect(client.send(renew)).rejects.toMatchObject({ name: "NotSentError", reason: "connection" });
  });

  test.each<[string, Partial<SrsClientOptions>]>([
    ["tls", { certificate: undefined }],
    ["held", { beforeSend: () => Promise.reject(new Error("Too fast")) }],
  ])("%s", async (reason, options) => {
    const { peer, client } = await connect(answerWhois, options);
    await expect(client.send(renew)).rejects.toMatchObject({ name: "NotSentError", reason });
    expect(peer.posts).toEqual([]);
  });

  test.each<[RegExp, Action[]]>([
    [/wildcard/, [{ ...renew, DomainNameFilter: ["kea.nz", "*.nz"] }]],
    [/wildcard/, [{ ...renew, DomainNameFilter: ["ke?.nz"] }]],
    [/is empty/, [{ ...renew, DomainNameFilter: [" "] }]],
    [/DomainNameFilter is missing/, [{ ...renew, DomainNameFilter: [] }]],
    [/whole number/, [{ ...renew, Term: 1.5 }]],
    [/used twice/, [renew, renew]],
    [/alone/, [{ Action: "GetMessages" }, whois]],
    [/no action/, []],
  ])("an invalid request: %s", async (message, actions) => {
    const { peer, client } = await connect(answerWhois);
    await expect(client.batch(actions)).rejects.toThrow(InvalidDocumentError);
    await expect(client.batch(actions)).rejects.toThrow(message);
    expect(peer.connections()).toBe(0);
  });

  test("a wildcard goes only when it is allowed by name", async () => {
    const { client } = await connect(() => signed(renewed));
    expect((await client.send({ ...renew, DomainNameFilter: ["*"] }, { allowWildcardUpdate: true })).ok).toBe(true);
  });

  test("plain HTTP carries Whois and nothing else, by any route", async () => {
    const { peer, client } = await connect(answerWhois, {}, false);
    const prepared = await (await connect(answerWhois)).client.prepare([renew]);
    await expect(client.batch([whois, renew])).rejects.toThrow(/Only Whois/);
    await expect(client.post(prepared)).rejects.toThrow(/Only Whois/);
    await expect(client.sendXml(prepared.xml, { validate: false })).rejects.toThrow(/Only Whois/);
    expect((await client.send(whois)).ok).toBe(true);
    expect(peer.posts).toHaveLength(1);
  });
});

describe("paging", () => {
  const names = Array.from({ length: 7 }, (_, index) => `kea${index}.nz`);
  const serve = (largest: number, flagged: boolean) => (posted: Posted) => {
    const [size, skip] = ["MaxResults", "SkipResults"].map((name) => Number(attributeIn(posted.xml, name) ?? 0)) as [
      number,
      number,
    ];
    const rows = names.slice(skip, skip + size).map((name) => `<Domain DomainName="${name}"/>`);
    const more = flagged ? `MoreRowsAvailable="${Number(skip + size < names.length)}"` : "";
    const content = size > largest ? errorXml("RESPONSE_TOO_LARGE") : rows.join("");
    return signed(replyXml(responseXml("DomainDetailsQry", attributeIn(posted.xml, "QryId"), content, more)));
  };

  test.each([true, false])(
    "gets every row once, shrinking a page that is too large (flag sent: %s)",
    async (flagged) => {
      const { client } = await connect(serve(3, flagged));
      const pages = [];
      for await (const page of client.pages({ Action: "DomainDetailsQry", MaxResults: 10 }))
        pages.push(page.Domain.map((row) => row.DomainName));
      expect(pages).toEqual([names.slice(0, 3), names.slice(3, 6), names.slice(6)]);
    },
  );

  test("gives up when even one row is too large", async () => {
    const { client } = await connect(serve(0, true));
    await expect(client.pages({ Action: "DomainDetailsQry" }).next()).rejects.toMatchObject({ name: "RefusedError" });
  });
});

test("no UDAI reaches the log or a printed error", async () => {
  const lines: string[] = [];
  const log = pino({ level: "debug" }, { write: (line: string) => void lines.push(line) });
  const answers = [
    renewed.replace("Status", 'UDAI="NewCode1" Status'),
    replyXml(errorXml("XML_PARSE_ERROR", 'AI="OldCode1"')),
  ];
  const { client } = await connect(() => signed(answers.shift()!), { log });
  await client.send({ ...renew, UDAI: "OldCode1" });
  const failure = await client.send({ ...renew, UDAI: "OldCode1" }).catch((error) => error);

  expect(lines.map((line) => JSON.parse(line))).toMatchObject([
    { msg: "SRS request answered", actions: [{ action: "DomainUpdate", id: "a1" }] },
    { request: expect.stringContaining('UDAI="[hidden]"'), reply: expect.stringContaining('UDAI="[hidden]"') },
    { failure: "DocumentError", reason: "XML_PARSE_ERROR" },
  ]);
  expect(lines.join() + inspect(failure, { depth: 9 })).not.toMatch(/Code1/);
});
