import { expect } from "vitest";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { edit, hosts } from "@/testing/domain-edits";
import { never, srsTest, test } from "@/testing/fixtures";
import { mergeTimeline } from "./merge-timeline";
import { ourTimeline, registryTimeline } from "./timeline";

const typed = "whānau.māori.nz";
const name = "xn--whnau-gwa.maori.nz";

test("where the registry keeps no history, what it did is told once from our own", async ({
  desk,
  portal,
  clock,
  sandbox,
}) => {
  await desk.register(typed);
  clock.pass(60);
  await edit(desk, typed, { nameServers: hosts("ns1.example.net", "ns2.example.net") });
  expect((await ourTimeline(portal, name))[0]).toMatchObject({
    actorName: "Test Staff",
    changes: [{ field: "Name servers", before: "None", after: "ns1.example.net\nns2.example.net" }],
  });

  await sandbox.control("POST", "/registry/lock", { name, locked: true });
  await processMessages(portal, never);
  clock.pass(367 * 86_400);
  await desk.advance(1);

  expect(await registryTimeline(portal, typed)).toEqual([]);
  const told = async (words: RegExp) => (await ourTimeline(portal, name)).filter(({ summary }) => words.test(summary));
  expect(await told(/locked/i)).toMatchObject([{ actorName: "Registry" }]);
  expect(await told(/renewed/i)).toMatchObject([{ actorName: "Registry" }]);
});

srsTest("each change is told once, whoever made it", async ({ desk, portal, clock, sandbox, us }) => {
  await desk.register(typed, { termMonths: 1 });
  clock.pass(60);
  await edit(desk, typed, { nameServers: hosts("ns1.example.net") });
  clock.pass(60);
  await us.update(name, { delegated: false });

  expect((await ourTimeline(portal, name))[0]).toMatchObject({
    actorName: "Test Staff",
    changes: [{ field: "Name servers", before: "None", after: "ns1.example.net" }],
  });
  expect(await registryTimeline(portal, typed)).toMatchObject([
    { actorName: "Another tool", changes: [{ field: "Delegation", after: "Kept out of the DNS" }] },
  ]);

  const told = async (words: RegExp) =>
    mergeTimeline(await ourTimeline(portal, name), await registryTimeline(portal, typed)).filter((entry) =>
      words.test(JSON.stringify([entry.summary, entry.changes])),
    );
  clock.pass(60);
  await sandbox.control("POST", "/registry/lock", { name, locked: true });
  expect(await told(/locked/i)).toHaveLength(1);
  await desk.advance(33);
  expect(await told(/locked/i)).toMatchObject([{ actorName: "Registry", replaces: [expect.any(String)] }]);
  expect(await told(/renewed/i)).toMatchObject([{ actorName: "Registry", changes: [{ field: "Expiry" }] }]);
  expect(await told(/Kept out of the DNS/)).toHaveLength(1);
});

srsTest(
  "a change is told once when its message comes after the history was read",
  async ({ desk, portal, clock, us }) => {
    await desk.register(typed);
    clock.pass(60);
    await us.update(name, { delegated: false });
    const history = await registryTimeline(portal, typed);
    await processMessages(portal, never);

    const ours = await ourTimeline(portal, name);
    expect(ours[0]).toMatchObject({ actorName: "Another tool" });
    expect(mergeTimeline(ours, history).filter(({ actorName }) => actorName === "Another tool")).toHaveLength(1);
  },
);
