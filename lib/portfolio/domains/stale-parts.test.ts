import { expect } from "vitest";
import { edit, hosts, seenOf } from "@/testing/domain-edits";
import { customerDetails, test } from "@/testing/fixtures";

const name = "kea.nz";
const ds = (keyTag: number) => ({ dsRecords: [{ keyTag, algorithm: 13, digestType: 2, digest: "AB".repeat(32) }] });
const contacts = (role: string) =>
  ["Mere", "Late"].map((name) => ({
    contacts: { [role]: { use: "details", contact: { ...customerDetails, name } } },
  }));

test("an old form of a domain's DS records, contacts, privacy or locks undoes nothing", async ({ desk }) => {
  await desk.register(name, { nameServers: hosts("ns1.example.net", "ns2.example.net") });
  const opened = await seenOf(desk, name);
  await edit(desk, name, { seen: opened, privacy: true });
  await expect(edit(desk, name, { seen: opened, privacy: false })).rejects.toMatchObject({ code: "nothing-to-change" });
  expect((await seenOf(desk, name)).privacy).not.toBe(opened.privacy);

  for (const [theirs, mine] of [
    [ds(1), ds(2)],
    ...["registrant", "admin", "technical"].map(contacts),
    [{ clientLocks: ["delete"] }, { clientLocks: ["renew"] }],
  ]) {
    const seen = await seenOf(desk, name);
    expect(await edit(desk, name, { seen, ...theirs }, { id: null, name: "Mere" })).toMatchObject({ state: "done" });
    const newer = await seenOf(desk, name);
    expect((await edit(desk, name, { seen, ...mine })).fault?.message).toMatch(/^Mere got there first/);
    expect(await seenOf(desk, name)).toEqual(newer);
  }
});
