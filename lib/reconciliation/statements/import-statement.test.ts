import { expect } from "vitest";
import { bufferSource } from "@/lib/platform/files/file-source";
import { storeUpload } from "@/lib/platform/files/uploads";
import { staff, test } from "@/testing/fixtures";
import { importStatement, inspectStatement, previewStatement, statementInput } from "./import-statement";

test("a mapping is remembered, an overlap adds nothing twice, and a bad file adds nothing", async ({ portal }) => {
  const { id: connectionId } = await portal.db.connection.findFirstOrThrow();
  async function upload(...rows: string[]) {
    const body = bufferSource("", Buffer.from(rows.join("\n"))).read();
    const given = { connectionId, uploadId: (await storeUpload(portal, staff, { name: "march.csv", body })).id };
    return { given, ...(await inspectStatement(portal, staff, given)) };
  }
  const ledger = async () =>
    (await portal.db.registryLine.findMany({ orderBy: [{ day: "asc" }, { id: "asc" }] })).map(
      ({ day, domainName, cents }) => `${day} ${domainName} ${cents}`,
    );

  const first = await upload("When,What,Owed", "1/03/2027,kea.nz,25.30", "1/03/2027,kea.nz,25.30");
  expect(first).toMatchObject({ remembered: false, choices: { mapping: {}, gst: undefined } });
  const chosen = (mapping: object) => statementInput.parse({ ...first.given, gst: "with", dates: "dayFirst", mapping });
  await expect(previewStatement(portal, staff, chosen({ date: 0, domain: 1 }))).rejects.toMatchObject({
    field: "mapping.amount",
  });
  const input = chosen({ date: 0, domain: 1, amount: 2 });
  expect(await previewStatement(portal, staff, input)).toMatchObject({
    added: 2,
    cents: 4_400,
    firstDay: "2027-03-01",
  });
  expect(await ledger()).toEqual([]);
  const imported = await importStatement(portal, staff, input);
  expect(await importStatement(portal, staff, input)).toEqual(imported);

  const rows = [
    "Statement",
    "Owed,When,What",
    "$25.30,2027-03-01,KEA.NZ",
    "$25.30,2027-03-01,kea.nz",
    "(25.30),2027-03-02,kea.nz",
  ];
  const bad = await upload(...rows, "$99.00,Total,");
  await expect(importStatement(portal, staff, statementInput.parse({ ...bad.given, ...bad.choices }))).rejects.toThrow(
    "Nothing was imported. Row 6 gives a total",
  );
  expect(await ledger()).toHaveLength(2);

  const next = await upload(...rows);
  expect(next).toMatchObject({
    remembered: true,
    choices: { gst: "with", mapping: { amount: 0, date: 1, domain: 2 } },
  });
  expect(await importStatement(portal, staff, statementInput.parse({ ...next.given, ...next.choices }))).toMatchObject({
    added: 1,
    known: 2,
  });
  expect(await ledger()).toEqual(["2027-03-01 kea.nz 2200", "2027-03-01 kea.nz 2200", "2027-03-02 kea.nz -2200"]);
  expect(await portal.db.auditEntry.count({ where: { event: "billing.statement" } })).toBe(2);
});
