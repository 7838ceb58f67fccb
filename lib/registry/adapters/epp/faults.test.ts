import { expect } from "vitest";
import { edit } from "@/testing/domain-edits";
import { goBetween } from "@/testing/epp-go-between";
import { replyXml } from "@/testing/epp-peer";
import { test } from "@/testing/fixtures";

test("a command that the registry could not read is refused once, though the reply has no clTRID", async ({
  desk,
  portal,
  sandbox,
}) => {
  await desk.register("kea.nz");
  const between = await goBetween(portal, sandbox);
  between.on(/<domain:update/, () => replyXml(2001, undefined));
  expect(await edit(desk, "kea.nz", { delegated: false })).toMatchObject({
    state: "refused",
    fault: { id: "EPP_2001" },
  });
  await desk.work();
  expect(between.count(/<domain:update/)).toBe(1);
});

test("a name that the registry will not describe is taken or free, as its check says", async ({
  desk,
  portal,
  sandbox,
  rival,
  us,
}) => {
  const between = await goBetween(portal, sandbox);
  await rival.register("taken.nz");
  for (const code of [2202, 2308]) {
    between.reset();
    between.on(/<domain:info/, async ({ id, xml, forward }) => {
      const isOurs = await us.domain(/name[^>]*>([^<]+)/.exec(xml)![1]!);
      return isOurs || (code === 2202 && !xml.includes("taken")) ? forward() : replyXml(code, id);
    });
    expect(await desk.register("taken.nz")).toMatchObject({ state: "refused", fault: { cause: "nameTaken" } });
    expect(await desk.register(`free-${code}.nz`)).toMatchObject({ state: "done" });
  }
});

test("a read that the registry refuses ends its own write, and holds up no other", async ({
  desk,
  portal,
  sandbox,
}) => {
  for (const name of ["kea.nz", "tui.nz"]) await desk.register(name);
  await sandbox.control("PUT", "/faults", { down: true });
  const [hidden, shown] = [await desk.renew("kea.nz"), await desk.renew("tui.nz")];
  await sandbox.control("PUT", "/faults", {});
  const between = await goBetween(portal, sandbox);
  between.on(/<domain:info[^]*kea\.nz/, ({ id }) => replyXml(2308, id));
  await desk.work();
  expect(await desk.operation(hidden)).toMatchObject({ state: "refused", fault: { id: "EPP_2308" } });
  expect(await desk.operation(shown)).toMatchObject({ state: "done" });

  between.on(/<domain:create/, ({ id }) => replyXml(2202, id));
  const { fault } = await desk.register("weka.nz");
  expect([fault?.id, fault?.cause]).toEqual(["EPP_2202", undefined]);
  expect(fault?.message).not.toContain("wrong");
});

test("a login that is answered 2004 is a wrong password, which is severe", async ({ desk, portal }) => {
  await desk.register("kea.nz");
  const { id, sealedCredentials } = await portal.db.connection.findFirstOrThrow();
  const credentials = { ...JSON.parse(portal.secrets.open(sealedCredentials)), password: "Not4The5Password" };
  const data = { sealedCredentials: portal.secrets.seal(JSON.stringify(credentials)), revision: { increment: 1 } };
  await portal.db.connection.update({ where: { id }, data });
  expect(await desk.renew("kea.nz")).toMatchObject({
    state: "queued",
    fault: { id: "EPP_2004", message: "The registry refused our login." },
  });
  expect(await portal.db.registryError.findMany()).toMatchObject([{ faultId: "EPP_2004", severeAt: expect.any(Date) }]);
});
