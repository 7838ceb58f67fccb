import { expect, onTestFinished } from "vitest";
import { readConfig } from "@/lib/platform/config";
import { checkConnections } from "@/lib/portfolio/connections/check-connection";
import { processMessages } from "@/lib/portfolio/messages/process-messages";
import { syncKind } from "@/lib/portfolio/sync/run-sync";
import { startSync } from "@/lib/portfolio/sync/start-sync";
import { faultOfError } from "@/lib/registry/adapters/srs/faults";
import { RegistryUnavailable } from "@/lib/registry/registry";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { Desk, never, staff, test } from "@/testing/fixtures";
import { workJobs } from "@/testing/jobs";
import { deliverMail } from "@/testing/mail";
import { alertAdmins, QUIET_MS } from "./alert-admins";
import { writeExposition } from "./exposition";
import { serveMetrics } from "./serve-metrics";

const TOKEN = "a-token-for-prometheus";

test("metrics add up over processes, and need their token", async ({
  portal,
  desk,
  sandbox,
  clock,
  dataDir,
  databaseUrl,
}) => {
  const config = readConfig({ REHITA_DATA_DIR: dataDir, REHITA_METRICS_TOKEN: TOKEN });
  const other = openPortal({ config, databaseUrl, log: portal.log, realTime: () => clock.now });
  onTestFinished(() => closePortal(other));
  const { connectionId } = await portal.db.zone.findUniqueOrThrow({ where: { name: "nz" } });

  await desk.register("kea.nz");
  await processMessages(portal, never);
  await startSync(portal, staff, { connectionId, reportOnly: false });
  await workJobs(portal, syncKind);
  for (const each of [portal, other]) await (await each.registries.get(connectionId)).whois("kea.nz");
  await sandbox.control("PUT", "/faults", { loseReply: true, once: true });
  await new Desk(other, clock).renew("kea.nz");
  clock.pass(90);
  await sandbox.control("PUT", "/faults", { down: true });
  await expect(processMessages(portal, never)).rejects.toThrow(RegistryUnavailable);
  await checkConnections(portal, never);

  const text = await (await serveMetrics(other, `Bearer ${TOKEN}`)).text();
  const lines = text.split("\n");
  const nz = 'connection="Sandbox registry",zones="nz"';
  expect(lines).toEqual(
    expect.arrayContaining([
      `rehita_registry_call_seconds_count{${nz},call="whois"} 2`,
      `rehita_registry_call_seconds_bucket{${nz},call="whois",le="60"} 2`,
      `rehita_registry_call_seconds_count{${nz},call="readQueue"} 2`,
      `rehita_registry_up{${nz}} 0`,
      `rehita_last_poll_age_seconds{${nz}} 90`,
      `rehita_last_sync_age_seconds{${nz}} 90`,
      'rehita_operations{state="unknown"} 1',
      'rehita_operations{state="review"} 0',
      'rehita_queue_depth{queue="writes"} 1',
      "rehita_oldest_open_operation_age_seconds 90",
    ]),
  );
  expect(text).toContain(`rehita_registry_errors_total{${nz},fault="NO_REPLY"}`);
  expect((await portal.db.registryError.aggregate({ _sum: { count: true } }))._sum.count).toBe(2n);

  for (const header of [null, "Bearer wrong", TOKEN]) expect((await serveMetrics(other, header)).status).toBe(401);
  expect((await serveMetrics(portal, `Bearer ${TOKEN}`)).status).toBe(404);
});

test("a connection's name stays inside its label", () => {
  const samples = [{ labels: { connection: 'a"b\\c\nd' }, value: 1 }];
  expect(writeExposition([{ name: "up", type: "gauge", help: "Up.", samples }])).toBe(
    '# HELP up Up.\n# TYPE up gauge\nup{connection="a\\"b\\\\c\\nd"} 1\n',
  );
});

test("an SRS error is severe when the registry says so", () => {
  const severe = (Severity: string) =>
    faultOfError({ ErrorId: "SYSTEM_ERROR", Severity, Hint: "", Description: "", ErrorDetails: [] }).severe;
  expect(["err", "crit", "alert"].map(severe)).toEqual([undefined, true, true]);
});

test("admins hear of each trouble once, and never in a flood", async ({ portal, desk, sandbox, clock }) => {
  const user = { name: "Kea", createdAt: clock.now };
  await portal.db.user.createMany({
    data: [
      { ...user, email: "admin@example.com", role: "admin" },
      { ...user, email: "gone@example.com", role: "admin", disabledAt: clock.now },
      { ...user, email: "staff@example.com", role: "staff" },
    ],
  });
  async function alerts(secondsLater: number) {
    clock.pass(secondsLater);
    await Promise.all([alertAdmins(portal), alertAdmins(portal)]);
    return deliverMail(portal, sandbox);
  }
  await desk.register("kea.nz");
  await desk.register("tui.nz");
  expect(await alerts(0)).toEqual([]);

  await sandbox.control("PUT", "/faults", { badSignature: true });
  await desk.renew("kea.nz");
  await desk.renew("tui.nz");
  expect(await alerts(0)).toMatchObject([{ subject: "Rehita: Sandbox registry gave a severe error" }]);
  expect(await deliverMail(portal, sandbox, "admin@example.com")).toHaveLength(1);

  await portal.db.operation.updateMany({ where: { state: "unknown" }, data: { state: "review" } });
  expect(await alerts(60)).toHaveLength(1);
  const [review] = await alerts(QUIET_MS / 1_000);
  expect(review).toMatchObject({ subject: "Rehita: 2 operations need review" });
  expect(review!.text).toContain("Renew tui.nz");

  await sandbox.control("PUT", "/faults", { down: true });
  clock.pass(3_600);
  await checkConnections(portal, never);
  expect(await alerts(60)).toHaveLength(2);
  expect((await alerts(900))[0]!.subject).toContain("Sandbox registry has been down since");
  expect(await alerts(3_600)).toHaveLength(3);

  const [daily] = await alerts(86_400);
  expect(daily!.text).toMatch(/has been down[^]*2 operations need review/);
  expect(daily!.text).not.toContain("severe");
});
