import { expect, test, type TestContext } from "vitest";
import { decodeResponse } from "@/lib/registry/protocols/srs";
import { openCorpus } from "@/testing/corpus";
import { readMessages } from "./read-message";

const read = (xml: string) => readMessages(xml, decodeResponse(xml).document.Response![0]!);
const sample = (context: TestContext, start: string) => {
  const corpus = openCorpus(context);
  return corpus.text(corpus.documents("srs").find((path) => path.includes(`/${start}`))!);
};

test.for([
  ["005a-1", [{ name: "eppregistrar2.co.nz", event: "updated", hasCode: true }]],
  ["005b-1", [{ name: "tasty.co.te", event: "autoRenewed", expiresAt: "2010-08-05T23:26:50.000Z" }]],
  ["005c-1", [{ name: "cliche.net.te", event: "updated", hasCode: true }]],
  ["005d-1", [{ name: "pepper.co.te", event: "transferredAway" }]],
  ["005e-1", [{ name: "cliche.net.te", event: "updated", note: "User Id: cheesepuff" }]],
  ["005g", [{ name: "daveepptest8.co.nz", event: "updated", status: "cancelled" }]],
  ["005h", []],
  ["21-GetMessages-queuemode-RS", [{ name: "local.school.nz", event: "autoRenewed" }]],
  [
    "20-GetMessages-classic-RS",
    [
      { name: "monster.co.nz", event: "autoRenewed" },
      { name: "tag.org.nz", event: "autoRenewed" },
    ],
  ],
  ["21-GetMessages-queuemode-multiple", Array(11).fill({ event: "autoRenewed" })],
] as const)("reads the real message %s", ([file, domains], context) => {
  expect(read(sample(context, file))).toMatchObject([
    { notice: { domains, receipt: expect.any(String), at: expect.any(String) } },
  ]);
});

test("a real UDAI is kept apart from the notice, and a real empty queue is empty", (context) => {
  const [message] = read(sample(context, "005c-1"));
  expect(message!.codes).toEqual({ "cliche.net.te": "PqC9VFP8" });
  expect(JSON.stringify(message!.notice)).not.toContain("PqC9VFP8");
  expect(read(sample(context, "005x"))).toEqual([]);
});

test("the message that follows a handle's update names that update, and is acknowledged by its own id", (context) => {
  expect(read(sample(context, "005h"))[0]!.notice).toMatchObject({
    actionId: "contact update W-1283729612 2",
    receipt: expect.stringContaining("(Auto-generated)"),
    noEffect: true,
  });
});

test("a real transfer with no TransId keeps its identity when it is delivered again", (context) => {
  const xml = sample(context, "23-DomainTransfer");
  const [message] = read(xml);
  expect(message!.notice).toMatchObject({ receipt: undefined, gainingRegistrar: "TelstraClear Limited" });
  expect(read(xml.replace('Remaining="0"', 'Remaining="7"').replace("4790827", "4790999"))[0]!.identity).toBe(
    message!.identity,
  );
  expect(read(xml.replace("test.co.te", "other.co.te"))[0]!.identity).not.toBe(message!.identity);
});

test("messages that make no sense are kept whole, and do not spoil the next", (context) => {
  const odd = [
    '<Message Remaining="3">Maintenance on Sunday</Message>',
    '<Message Remaining="2"><Response Action="HostUpdate" TransId="h1" OrigRegistrarId="1"><Host Name="ns1.kea.nz"/></Response></Message>',
    '<Message Remaining="1"><Response Action="DomainUpdate" FeSeq="1"><Domain DomainName="*"/><Domain/></Response></Message>',
  ];
  const messages = read(sample(context, "005d-1").replace("<Message", `${odd.join("")}<Message`));
  expect(messages.map(({ text }) => text).slice(0, 3)).toEqual(odd);
  expect(messages.map(({ notice }) => notice.domains.length)).toEqual([0, 0, 0, 1]);
  expect(new Set(messages.map(({ identity }) => identity)).size).toBe(4);
});
