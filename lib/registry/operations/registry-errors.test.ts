// Answers that a real registry gives and the sandbox has no switch for, from a scripted server.
import { expect } from "vitest";
import { saveConnection } from "@/lib/portfolio/connections/save-connection";
import { handleCreationStep } from "@/lib/portfolio/handles/create-handle";
import { awaitTurn } from "@/lib/registry/pace";
import { srsTest, staff, test } from "@/testing/fixtures";
import {
  attributeIn,
  errorXml,
  registrar,
  registry,
  replyXml,
  responseXml,
  signed,
  startPeer,
  tls,
} from "@/testing/srs-peer";
import type { Portal } from "./portal";
import { queue } from "./queue";

async function connect(portal: Portal, answer: (xml: string) => string) {
  const peer = await startPeer(({ xml }) => signed(replyXml(answer(xml))));
  const registryKeys = [registry.armoured.publicKey];
  const settings = { url: peer.url, registrarId: "90", registryKeys, certificate: tls.cert, timeoutMs: 30_000 };
  const credentials = { signingKey: registrar.armoured.privateKey };
  const saved = await saveConnection(portal, staff, {
    zone: "nz",
    name: "Peer",
    protocol: "srs",
    settings,
    credentials,
  });
  const write = (handleId: string) =>
    queue(portal, { actor: staff, key: handleId, request: {}, background: true }, async () =>
      handleCreationStep({ connectionId: saved.id, customerId: null }, handleId, {
        name: "Kea",
        email: "kea@example.com",
        privacy: false,
      }),
    );
  const sentIds = () => peer.posts.filter(({ xml }) => xml.includes("<HandleCreate")).map(({ xml }) => idsIn(xml));
  return { write, sentIds };
}

const idsIn = (xml: string) => [...xml.matchAll(/ ActionId="([^"]+)"/g)].map(([, id]) => id!);
const answerEach = (xml: string, content = "") => idsIn(xml).map((id) => responseXml("HandleCreate", id, content));
const stored = (xml: string, content: string) =>
  responseXml("GetMessages", attributeIn(xml, "QryId"), answerEach(xml, content).join(""));

srsTest("an error that fails the whole document splits it, until only its cause is left", async ({ portal, desk }) => {
  const { write, sentIds } = await connect(portal, (xml) =>
    xml.includes("locked")
      ? errorXml("LOCK_ERROR")
      : xml.includes("invalid")
        ? errorXml("XML_PARSE_ERROR")
        : answerEach(xml).join(""),
  );
  const operations = [];
  for (const id of ["one", "locked", "two", "three", "invalid", "four"]) operations.push(await write(id));

  await desk.work();

  const states = await Promise.all(operations.map(async (each) => (await desk.operation(each)).state));
  expect(states).toEqual(["done", "queued", "done", "done", "refused", "done"]);
  expect(sentIds()[0]).toHaveLength(6);
  expect(new Set(sentIds().flat()).size).toBe(6);
});

srsTest("an id that is already used is looked up, never refused", async ({ portal, desk }) => {
  const { write, sentIds } = await connect(portal, (xml) =>
    xml.includes("<GetMessages") ? stored(xml, "") : answerEach(xml, errorXml("ACTION_ID_ALREADY_USED")).join(""),
  );
  const operation = await write("one");
  await desk.work();
  expect((await desk.operation(operation)).state).toBe("unknown");

  await desk.work();

  expect((await desk.operation(operation)).state).toBe("done");
  expect(sentIds()).toHaveLength(1);
});

srsTest("a result that the registry itself cannot determine goes to a person", async ({ portal, desk }) => {
  const undetermined = errorXml("UNDETERMINED_RESULT");
  const { write, sentIds } = await connect(portal, (xml) =>
    xml.includes("<GetMessages") ? stored(xml, undetermined) : answerEach(xml, undetermined).join(""),
  );
  const operation = await write("one");
  for (let round = 0; round < 3; round += 1) await desk.work();

  expect((await desk.operation(operation)).state).toBe("review");
  expect(sentIds()).toHaveLength(1);
});

srsTest("a write that was told to come back later does so under a new id", async ({ portal, desk }) => {
  let busy = true;
  const { write, sentIds } = await connect(portal, (xml) =>
    answerEach(xml, busy ? errorXml("LOCK_ERROR") : "").join(""),
  );
  const operation = await write("one");
  await desk.work();
  busy = false;
  await desk.work();

  expect((await desk.operation(operation)).state).toBe("done");
  expect(new Set(sentIds().flat()).size).toBe(2);
});

srsTest("a key that the registry rejects leaves the write waiting for an admin", async ({ portal, desk }) => {
  const { write } = await connect(portal, () => errorXml("SIG_INVALID"));
  const operation = await write("one");
  await desk.work();

  expect(await desk.operation(operation)).toMatchObject({ state: "queued", fault: { id: "SIG_INVALID" } });
});

test("each request books its own moment, so together they keep to the rate", async ({ portal }) => {
  const { id } = await portal.db.connection.findFirstOrThrow();
  const [{ began }] = await portal.db.$queryRaw<[{ began: Date }]>`SELECT clock_timestamp() AS began`;

  await Promise.all(Array.from({ length: 10 }, () => awaitTurn(portal.db, id, 50)));

  const { nextAt } = await portal.db.requestPace.findUniqueOrThrow({ where: { connectionId: id } });
  expect(nextAt.getTime() - began.getTime()).toBeGreaterThanOrEqual(200);
});
