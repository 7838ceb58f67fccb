import { expect } from "vitest";
import { chooseAtExpiry } from "@/lib/portfolio/domains/choose-at-expiry";
import { refreshDomain } from "@/lib/portfolio/domains/refresh-domain";
import { drain } from "@/lib/registry/operations/run-batch";
import { expiryAttention } from "@/lib/runtime/home/expiry-attention";
import { setCalendar, workTheDay } from "@/lib/runtime/sandbox/calendar";
import { edit, uncancel } from "@/testing/domain-edits";
import { type Desk, twoZoneTest, never, staff } from "@/testing/fixtures";
import { sendAs } from "@/testing/published-zones";
import { billExpiryMoves } from "./bill-moves";
import { tendExpiries } from "./tend-expiries";

/** Each name is registered on day 0, 10 March 2027, so it expires on day 366. */
const EXPIRY = 366;

function watch(desk: Desk) {
  const { portal } = desk;
  return {
    async day(day: number) {
      await setCalendar(portal, day);
      await workTheDay(portal, never);
    },
    choose: (name: string, termMonths: number) =>
      chooseAtExpiry(
        portal,
        staff,
        termMonths ? { name, atExpiry: "renew", termMonths } : { name, atExpiry: "cancel" },
      ),
    /** Such as "active 2029 autoRenewal 12 4000". The registration's own charge is left out. */
    async standing(name: string) {
      const { status, expiresAt } = await desk.domain(name);
      const charges = (await desk.charges(name))
        .slice(1)
        .map(({ kind, termMonths, netCents }) => `${kind} ${termMonths} ${netCents}`);
      return [status, expiresAt.getUTCFullYear(), ...charges].join(" ");
    },
    warnings: async () => (await expiryAttention(portal, await portal.clock.now())).map(({ title }) => title),
  };
}

twoZoneTest(
  "where the registry renews every name and says nothing, each choice is carried out and charged once",
  async ({ portal, desk, sandbox, us }) => {
    const { day, choose, standing, warnings } = watch(desk);
    for (const label of ["kept", "seen", "long", "late", "dropped", "locked", "relented"])
      await desk.register(`${label}.nz`);
    await choose("long.nz", 36);
    for (const name of ["dropped.nz", "locked.nz", "relented.nz"]) await choose(name, 0);
    // Rehita would refuse these locks, so another tool sets them.
    for (const name of ["locked.nz", "relented.nz"]) await us.update(name, { clientLocks: ["delete"] });

    await day(EXPIRY - 1);
    expect(await standing("long.nz")).toBe("active 2031 renewal 36 12000");
    expect(await standing("dropped.nz")).toBe("active 2028");
    await choose("late.nz", 24);

    // The worker is away at the expiry. Staff see one renewal first, and then two workers race for them all.
    await setCalendar(portal, EXPIRY + 2);
    await refreshDomain(portal, staff, { name: "seen.nz" });
    await Promise.all([tendExpiries(portal, never), tendExpiries(portal, never), billExpiryMoves(portal, never)]);
    await drain(portal);
    await day(EXPIRY + 3);
    expect(await standing("kept.nz")).toBe("active 2029 autoRenewal 12 4000");
    expect(await standing("seen.nz")).toBe("active 2029 autoRenewal 12 4000");
    expect(await standing("late.nz")).toBe("active 2030 autoRenewal 12 4000 renewal 12 4000");
    expect(await standing("dropped.nz")).toBe("cancelled 2028");
    expect(await standing("locked.nz")).toBe("active 2029");
    expect(await warnings()).toEqual(
      ["locked.nz", "relented.nz"].map((name) => `${name} must be cancelled by 24 April 2028`),
    );

    await choose("relented.nz", 12);
    await edit(desk, "locked.nz", { clientLocks: [] });
    await sendAs(sandbox.connections, "registrar", { type: "domain:delete", name: "seen.nz" });
    await refreshDomain(portal, staff, { name: "seen.nz" });
    await day(EXPIRY + 44);
    expect(await standing("relented.nz")).toBe("active 2029 autoRenewal 12 4000");
    expect(await standing("locked.nz")).toBe("cancelled 2028");
    expect(await standing("seen.nz")).toBe("cancelled 2028 autoRenewal 12 4000 credit -12 -4000");
    expect(await warnings()).toEqual([]);

    await uncancel(desk, "locked.nz");
    // Two more expiries pass unwatched.
    await day(EXPIRY + 740);
    expect(await standing("kept.nz")).toBe(`active 2031${" autoRenewal 12 4000".repeat(3)}`);
    expect(await standing("locked.nz")).toBe(`active 2031 renewal 12 4000${" autoRenewal 12 4000".repeat(2)}`);
    expect(await standing("dropped.nz")).toBe("released 2028");
    expect(await portal.db.expiryMove.count()).toBe(0);
  },
);

twoZoneTest(
  "where names lapse, we renew in time, once, through an outage and a lost reply",
  async ({ desk, sandbox }) => {
    const { day, choose, standing, warnings } = watch(desk);
    for (const label of ["kept", "dropped", "locked"]) await desk.register(`${label}.example`);
    await choose("kept.example", 24);
    await choose("dropped.example", 0);
    await edit(desk, "locked.example", { clientLocks: ["renew"] });

    await day(EXPIRY - 8);
    expect(await standing("kept.example")).toBe("active 2028");
    await sandbox.control("PUT", "/faults", { down: true });
    await day(EXPIRY - 6);
    expect(await warnings()).toEqual(
      ["kept", "locked"].map((label) => `${label}.example must be renewed by 10 March 2028`),
    );

    await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
    await day(EXPIRY - 5);
    expect(await desk.portal.db.operation.count({ where: { kind: "domain.renew" } })).toBe(1);
    await desk.work();
    await day(EXPIRY - 4);
    expect(await standing("kept.example")).toBe("active 2030 renewal 24 8000");
    expect(await warnings()).toEqual(["locked.example must be renewed by 10 March 2028"]);

    await edit(desk, "locked.example", { clientLocks: [] });
    await day(EXPIRY - 1);
    await day(EXPIRY + 1);
    expect(await standing("locked.example")).toBe("active 2029 renewal 12 4000");
    expect(await standing("kept.example")).toBe("active 2030 renewal 24 8000");
    expect(await standing("dropped.example")).toBe("cancelled 2028");
    expect(await warnings()).toEqual([]);
  },
);
