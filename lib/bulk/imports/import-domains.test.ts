import iconv from "iconv-lite";
import { expect } from "vitest";
import { getJob } from "@/lib/platform/jobs/job";
import { stopJob } from "@/lib/platform/jobs/run-job";
import { domainListQuery, listDomains } from "@/lib/portfolio/domains/list-domains";
import { never, onEachProtocol, srsTest, staff, test } from "@/testing/fixtures";
import { exportList, importFile, previewFile, resultOf, runPreviewed, uploadFile } from "@/testing/imports";
import { workJobs } from "@/testing/jobs";
import { atRival } from "@/testing/rival";
import { startImport } from "./control-import";
import { importKind, tidyImports } from "./run-imports";

const wrongCode = { epp: "Zz99".repeat(4), srs: "Zz99".repeat(2) };

onEachProtocol((test, protocol) => {
  test("each row goes its own way, the preview changes nothing, and a second import adds nothing", async ({
    portal,
    desk,
    us,
    sandbox,
    logged,
  }) => {
    await desk.register("held.nz");
    await us.registerAll(["xn--kwhai-g9a.nz", "ending.nz"]);
    // Only the SRS holds a reference, and a choice at expiry.
    const isSrs = protocol === "srs";
    if (isSrs) {
      await us.update("xn--kwhai-g9a.nz", { renewalTermMonths: 24 });
      await us.update("ending.nz", { renewalTermMonths: 0 });
    }
    const udai = await atRival(sandbox, "moving.nz");
    for (const name of ["theirs.nz", "wrong.nz"]) await atRival(sandbox, name);
    const file = [
      "Domain;UDAI;Expiry;Customer;Reference;E-mail;Phone;Address;City;Postcode",
      "held.nz;;10/03/2028;Kea Ltd;00042;kea@example.nz;4 555 0100;1 Kea Road;Whangārei;0110",
      "Kōwhai.nz;;11/04/2030;;00042;;;;;",
      "ending.nz;;;;;KEA@example.nz;;;;",
      `moving.nz;${udai};;;00042;;;;;`,
      `wrong.nz;${wrongCode[protocol]};;;00042;;;;;`,
      "theirs.nz;;;Never Ltd;;never@example.nz;04 555 0101;2 Kea Road;Nelson;",
      `free.nz;${wrongCode[protocol]};;;;;;;;`,
      "xn--kwhai-g9a.nz;;;;;;;;;",
      "kea.com;;;;;;;;;",
    ].join("\r\n");
    const counts = async () => [
      await portal.db.domain.count(),
      await portal.db.customer.count(),
      await portal.db.operation.count(),
    ];
    await desk.work();
    const before = await counts();

    const preview = await previewFile(portal, file);
    const rest = ["needsUdai", "notRegistered", "repeated", "invalid"];
    expect(preview.rows.map(({ outcome }) => outcome)).toEqual([
      "moved",
      "broughtIn",
      "broughtIn",
      "transfer",
      "transfer",
      ...rest,
    ]);
    expect(preview).toMatchObject({ state: "previewed", newCustomers: 1, warnings: 1 });
    expect(await counts()).toEqual(before);
    expect(await portal.db.upload.count()).toBe(0);
    expect(JSON.stringify(await portal.db.importRow.findMany())).not.toContain(udai);

    const run = await runPreviewed(portal, preview.id);
    expect(run.state).toBe("done");
    expect(run.rows.map(({ outcome }) => outcome)).toEqual([
      "moved",
      "broughtIn",
      "broughtIn",
      "transferred",
      "transferFailed",
      ...rest,
    ]);
    expect(run.rows[1]!.warning).toBe(
      "Row 3, column C (Expiry): the file says 11 April 2030, but the registry says 10 March 2028.",
    );
    expect(run.rows[4]!.detail).toContain("UDAI");
    expect(run.rows[8]!.detail).toMatch(/^Row 10, column A \(Domain\): A name must end in .nz/);

    const customer = await portal.db.customer.findUniqueOrThrow({
      where: { reference: "00042" },
      include: { domains: true },
    });
    expect(customer.address).toMatchObject({ postcode: "0110", city: "Whangārei", country: "NZ" });
    expect(customer.domains).toHaveLength(4);
    for (const { name } of customer.domains)
      expect((await us.details(name)).registrantRef).toBe(isSrs ? "00042" : undefined);
    expect(await desk.domain("xn--kwhai-g9a.nz")).toMatchObject({
      atExpiry: "renew",
      renewalTermMonths: isSrs ? 24 : 12,
    });
    expect(await desk.domain("ending.nz")).toMatchObject({ atExpiry: isSrs ? "cancel" : "renew" });
    expect((await us.details("ending.nz")).renewalTermMonths).toBe(isSrs ? 0 : undefined);
    expect(await us.registry.whois("free.nz")).toBeUndefined();
    expect(await desk.charges()).toHaveLength(1);
    expect(await portal.db.importRow.count({ where: { sealedUdai: { not: null } } })).toBe(0);
    expect(logged.join()).not.toContain(udai);

    await desk.work();
    const [domains, customers] = await counts();
    expect((await importFile(portal, file)).counts.alreadyWithUs).toBe(4);
    expect((await counts()).slice(0, 2)).toEqual([domains, customers]);
    expect(await portal.db.operation.count({ where: { kind: "domain.transferIn", state: "done" } })).toBe(1);
  });

  test("a spreadsheet's export with no customers is transferred to its registrants, where the registry shows them", async ({
    portal,
    desk,
    sandbox,
  }) => {
    await desk.register("held.nz");
    const udai = await atRival(sandbox, "kea.co.nz");
    for (const name of ["tui.nz", "moa.nz"]) await atRival(sandbox, name);
    const file = `\ufeffDOMAIN,Auth Code\r\nKEA.CO.NZ, ${udai} \r\nheld.nz,\r\ntui.nz,1.23E+07\r\nmoa.nz,${wrongCode[protocol]}\r\n\r\n`;
    const { rows } = await importFile(portal, file);
    expect(rows).toMatchObject([
      protocol === "srs"
        ? { line: 2, name: "kea.co.nz", outcome: "transferred", customer: { name: "Tīeke Tours Ltd", isNew: true } }
        : { line: 2, outcome: "invalid", detail: expect.stringMatching(/customer/) },
      { line: 3, outcome: "alreadyWithUs" },
      {
        outcome: "invalid",
        detail: expect.stringMatching(/^Row 4, column B \(Auth Code\): The .*UDAI\)? is a long number/),
      },
      {
        outcome: "invalid",
        detail: expect.stringMatching(
          protocol === "srs" ? /^Row 5, column B \(Auth Code\): The registry does not accept/ : /customer/,
        ),
      },
    ]);
  });
});

test("a bad file never means all domains", async ({ portal, desk }) => {
  await desk.register("kea.co.nz");
  await expect(uploadFile(portal, "kea.co.nz\n")).rejects.toThrow("no header row");
  await expect(uploadFile(portal, "")).rejects.toThrow("is empty");
  expect(await portal.db.import.count()).toBe(0);

  const late = await previewFile(portal, `domain,note\n${`kea.co.nz,${"x".repeat(99)}\n`.repeat(2_500)}tui.nz,"cut sh`);
  expect(late).toMatchObject({
    state: "failed",
    failure: expect.stringContaining("Row 2502 opens a quotation"),
    rows: [],
  });
  await expect(startImport(portal, staff, { id: late.id, reason: "A test" })).rejects.toThrow("not finished");

  const slips = await importFile(
    portal,
    iconv.encode("domain,reference\nkōwhai.nz,\nkea.co.nz,C404\n", "windows-1252"),
  );
  expect(slips.rows.map(({ detail }) => detail)).toEqual([
    expect.stringMatching(/^Row 2, column A \(domain\): "k\?whai.nz" seems to have lost a macron/),
    expect.stringMatching(/^Row 3, column B \(reference\): we have no customer "C404"/),
  ]);
});

// One more than the SRS takes in a query, or gives in a page.
srsTest(
  "1,001 names are imported through an outage, listed, searched and exported",
  async ({ portal, us, sandbox }) => {
    const names = [...Array.from({ length: 1_000 }, (_, at) => `kea-${at}.nz`), "zzz.nz"];
    await us.registerAll(names);
    const { id } = await previewFile(portal, `domain\n${names.join("\n")}`);
    await startImport(portal, staff, { id, reason: "A test" });
    await importKind.step(portal, (await getJob(portal, importKind, id))!, never);
    await sandbox.control("PUT", "/faults", { down: true });
    await expect(workJobs(portal, importKind)).rejects.toMatchObject({ name: "RegistryUnavailable" });
    expect(await resultOf(portal, id)).toMatchObject({ state: "running", handled: 250, failure: expect.any(String) });
    await sandbox.control("PUT", "/faults", {});
    expect(await runPreviewed(portal, id)).toMatchObject({
      state: "done",
      failure: null,
      counts: { broughtIn: 1_001 },
    });
    expect(await portal.db.auditEntry.count({ where: { event: "domain.import" } })).toBe(1_001);

    expect((await listDomains(portal, domainListQuery.parse({}))).total).toBe(1_001);
    expect((await listDomains(portal, domainListQuery.parse({ q: "zzz" }))).rows).toMatchObject([{ name: "zzz.nz" }]);
    const exported = (await exportList(portal, "domains"))
      .trim()
      .split("\r\n")
      .slice(1)
      .map((line) => line.split(",")[0]);
    expect(exported.at(-1)).toBe("zzz.nz");
    expect(exported.sort()).toEqual(names.sort());
  },
);

test("a stopped import sends no transfer, and a forgotten preview goes", async ({ portal, desk, sandbox, clock }) => {
  await desk.customer({ reference: "C1" });
  const udai = await atRival(sandbox, "kea.nz");
  for (const steps of [0, 1]) {
    const { id } = await previewFile(portal, `domain,udai,reference\nkea.nz,${udai},C1\n`);
    await startImport(portal, staff, { id, reason: "A test" });
    if (steps) await workJobs(portal, importKind);
    await stopJob(portal, importKind, staff, id);
    expect(await runPreviewed(portal, id)).toMatchObject({ state: "stopped", counts: { stopped: 1 } });
  }
  expect(await portal.db.operation.count()).toBe(0);

  await previewFile(portal, `domain,udai,reference\nkea.nz,${udai},C1\n`);
  clock.pass(86_401);
  await tidyImports(portal);
  expect(await portal.db.import.count()).toBe(2);
  expect(await portal.db.importRow.count({ where: { sealedUdai: { not: null } } })).toBe(0);
});
