import { expect } from "vitest";
import { hosts } from "./domain-edits";
import { onEachProtocol } from "./fixtures";

const name = "xn--kwhai-g9a.nz";

onEachProtocol((test) => {
  test("two accounts act at the registry, and the portal knows nothing", async ({ us, rival, portal, clock }) => {
    const old = await us.register(name, { privacy: true });
    const code = await us.newCode(name);
    expect([await rival.couldTake(name, old), await rival.couldTake(name, code)]).toEqual([false, true]);
    clock.pass(6 * 86_400);
    expect(await rival.couldTake(name, code)).toBe(true);

    const nameServers = hosts("ns1.example.net", "ns2.example.net");
    await us.update(name, { nameServers });
    await us.renew(name, 24);
    expect((await us.charges()).map(({ type, months }) => `${type} ${months}`)).toEqual(["Create 12", "Renew 24"]);
    await us.cancel(name);
    await us.restore(name);
    expect(await us.charges()).toMatchObject([{ name, type: "Create" }]);

    await rival.transfer(name, await us.newCode(name));
    expect(await us.domain(name)).toBeUndefined();
    expect(await rival.details(name)).toMatchObject({ status: "active", nameServers });
    expect(await rival.isPrivate(name)).toBe(true);
    expect([await portal.db.domain.count(), await portal.db.operation.count()]).toEqual([0, 0]);
  });
});
