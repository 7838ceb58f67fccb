import { expect } from "vitest";
import { addZone } from "@/lib/portfolio/connections/edit-connection";
import { saveConnection } from "@/lib/portfolio/connections/save-connection";
import { checkNames } from "@/lib/portfolio/domains/check-names";
import { zoneAttention } from "@/lib/runtime/home/registry-attention";
import { cancel, uncancel } from "@/testing/domain-edits";
import { test } from "@/testing/epp-desk";
import { never, staff } from "@/testing/fixtures";
import { getZone } from "./get-zone";
import { overridePolicy } from "./override-policy";
import { refreshZonePolicies, requireZone } from "./refresh-policy";
import { servedZones } from "./served-zones";

test("a zone that publishes no rules is sold from the template, and keeps its edits", async ({
  portal,
  sandbox,
  desk,
  epp,
}) => {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  await sandbox.control("POST", "/registry/unpublished-zone", { name: "shop" });
  await expect(addZone(portal, staff, { connectionId, zone: "shop" })).rejects.toThrow(/publishes none.*template/);
  await addZone(portal, staff, { connectionId, zone: "shop", fromTemplate: true });

  expect(await checkNames(portal, ["kea.shop", "kākā.shop", "nic.shop"])).toMatchObject([
    { status: "available" },
    { status: "invalid" },
    { status: "barred" },
  ]);
  expect(await desk.register("kea.shop")).toMatchObject({ state: "done" });
  await desk.advance(6);
  expect(await desk.renew("kea.shop")).toMatchObject({ state: "done" });
  expect(await cancel(desk, "kea.shop")).toMatchObject({ state: "done" });
  expect(await uncancel(desk, "kea.shop")).toMatchObject({ state: "done" });
  await epp.expectMonths({ "kea.shop": 12 });

  const override = (typed: Record<string, string>) => overridePolicy(portal, staff, { zone: "shop", typed });
  await expect(override({ can_quoteFees: "maybe" })).rejects.toThrow("“yes” or “no”");
  await expect(override({ contacts_roles: "admin" })).rejects.toThrow("has a registrant");
  await override({ terms_maxMonths: "60", names_anyLetters: "yes", transferCode_needsSymbol: "no" });
  await expect(desk.register("tui.shop", { termMonths: 120 })).rejects.toMatchObject({ field: "termMonths" });
  expect(await desk.register("tui.shop")).toMatchObject({ state: "refused" });

  await refreshZonePolicies(portal, never);
  // As an edit of the connection does, which says nothing of a template.
  const { name, protocol, settings } = await portal.db.connection.findFirstOrThrow();
  await saveConnection(portal, staff, { zone: "shop", name, protocol, settings: settings as { registrarId: string } });
  expect((await servedZones(portal.db)).at(-1)?.policy).toMatchObject({
    zone: "shop",
    terms: { maxMonths: 60 },
    names: { anyLetters: true },
  });
  const view = await getZone(portal, await requireZone(portal.db, "shop"));
  expect(view).toMatchObject({ isTemplate: true, readFailure: null });
  expect(await zoneAttention(portal)).toEqual([]);
});
