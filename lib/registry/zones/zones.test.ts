import { expect } from "vitest";
import { quoteRegistration } from "@/lib/portfolio/domains/quote-terms";
import { runIfDue } from "@/lib/registry/routines/routine";
import { zoneAttention } from "@/lib/runtime/home/registry-attention";
import { routines } from "@/lib/runtime/routines/routines";
import { twoZoneTest, never, staff } from "@/testing/fixtures";
import { longestTerm, republish } from "@/testing/published-zones";
import { getZone } from "./get-zone";
import { overridePolicy } from "./override-policy";
import { refreshZonePolicies, requireZone } from "./refresh-policy";

twoZoneTest(
  "published rules are followed from each night, under an admin's overrides",
  async ({ portal, sandbox, desk, clock }) => {
    const years = async (name: string) =>
      (await quoteRegistration(portal, name)).terms.map(({ termMonths }) => termMonths / 12);
    const view = async (zone: string) => (await getZone(portal, await requireZone(portal.db, zone)))!;
    const rule = async (zone: string, name: string) =>
      (await view(zone)).groups.flatMap(({ rules }) => rules).find(({ label }) => label === name);
    const override = (zone: string, typed: Record<string, string>) => overridePolicy(portal, staff, { zone, typed });
    const nightly = () =>
      runIfDue(
        portal,
        routines.find(({ run }) => run === refreshZonePolicies)!,
        never,
        "wait",
      );

    await nightly();
    expect(await view("nz")).toMatchObject({ isPublished: false, readFailure: null, history: [] });
    expect(await years("kea.example")).toEqual([1, 2, 3, 5]);
    await override("example", { terms_minMonths: " 48 " });
    expect(await years("kea.example")).toEqual([4, 5]);

    await republish(sandbox.connections, (rules) => {
      longestTerm(3)(rules);
      rules.names[0]!.pattern = { expression: "^([a-z]+)+$", description: "Letters alone" };
    });
    await nightly();
    expect(await years("kea.example")).toEqual([4, 5]);
    clock.pass(86_400);
    await nightly();
    expect(await years("kea.example")).toEqual([1, 2, 3]);
    expect(await rule("example", "Shortest term")).toMatchObject({ words: "1 year", setAside: true });
    expect((await view("example")).history[0]).toMatchObject({
      actorName: "The registry",
      changes: expect.arrayContaining([{ field: "Longest term", before: "5 years", after: "3 years" }]),
    });
    await expect(desk.register("kea.example", { termMonths: 60 })).rejects.toMatchObject({ field: "termMonths" });
    await expect(desk.register(`${"a".repeat(39)}1.example`)).rejects.toThrow("Letters alone");
    expect(await desk.register("kea.example", { termMonths: 36 })).toMatchObject({ state: "done" });

    await sandbox.control("PUT", "/faults", { down: true });
    await refreshZonePolicies(portal, never);
    expect(await zoneAttention(portal)).toMatchObject([{ title: "The rules of .example could not be read" }]);
    expect(await rule("example", "Longest term")).toMatchObject({ words: "3 years" });
    await sandbox.control("PUT", "/faults", {});

    for (const [field, typed] of [
      ["terms_maxMonths", "ten"],
      ["terms_maxMonths", "18"],
      ["names_openEndings", "co.nz, com"],
      ["nameServers_min", "11"],
      ["atExpiry", "followsTerm"],
    ] as const) {
      await expect(override("nz", { [field]: typed })).rejects.toMatchObject({ field: `typed.${field}` });
    }
    await override("nz", { ds_algorithms: "13, 15;13", names_prohibitedLabels: "Kea" });
    await override("nz", { terms_maxMonths: "24" });
    expect(await rule("nz", "DS algorithms")).toMatchObject({ words: "13, 15", without: "5, 6, 7, 8, 10, 13" });
    await expect(desk.register("kea.nz")).rejects.toThrow("does not allow");
    await override("nz", { names_prohibitedLabels: "" });
    expect((await requireZone(portal.db, "nz")).overrides).toEqual({
      "ds.algorithms": [13, 15],
      "terms.maxMonths": 24,
    });
    expect((await view("nz")).history).toHaveLength(3);
  },
);
