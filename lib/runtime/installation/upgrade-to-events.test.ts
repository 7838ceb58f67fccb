import { randomUUID } from "node:crypto";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { QUIET_SECONDS, sendDomainNews } from "@/lib/channels/registrants/send-domain-news";
import { listDomainMail } from "@/lib/office/mail/list-mail";
import { countMail } from "@/lib/office/mail/outbox";
import { queueMail } from "@/lib/office/mail/queue-mail";
import { consume } from "@/lib/platform/events/consume";
import { packageRoot } from "@/lib/platform/package-root";
import { withConnection } from "@/lib/platform/postgres/connect";
import { applyMigration, beginHistory, migrate, readMigrations } from "@/lib/platform/postgres/migrate";
import { readBacks } from "@/lib/portfolio/domains/read-back";
import { lostHosts } from "@/lib/portfolio/hosts/follow-lost-hosts";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { createTestDatabase } from "@/testing/database";
import { never, test } from "@/testing/fixtures";
import { deliverMail } from "@/testing/mail";

const folder = join(packageRoot(), "prisma/migrations");
const COPIED = ["Installation", "PublicSite", "Terms", "Connection", "Zone", "Customer", "Domain", "Operation"];

test("mail and other work that was waiting outlive the upgrade, and none is done anew", async ({
  portal,
  desk,
  sandbox,
  clock,
}) => {
  const { id: operationId } = await desk.register("kea.nz", {
    nameServers: [{ host: "ns1.example.com" }, { host: "ns2.example.com" }],
  });
  const { id: domainId, customerId } = await desk.domain("kea.nz");
  const letter = (subject: string) => portal.secrets.seal(JSON.stringify({ subject, paragraphs: [] }));
  const [old, unsentId] = [await createTestDatabase("empty"), randomUUID()];
  await withConnection(old.url, async (client) => {
    await beginHistory(client);
    for (const migration of readMigrations(folder)) {
      if (migration.name.endsWith("events_and_outbox")) break;
      await applyMigration(client, migration);
    }
    await client.query("SET session_replication_role = replica");
    for (const table of COPIED) {
      const { rows } = await portal.pool.query(`SELECT json_agg(t)::text AS json FROM "${table}" t`);
      await client.query(`INSERT INTO "${table}" SELECT * FROM json_populate_recordset(NULL::"${table}", $1)`, [
        rows[0].json,
      ]);
    }
    await client.query(`
      UPDATE "PublicSite" SET "mailDomainNews" = true;
      UPDATE "Domain" SET "nameServers" = '[]';
      INSERT INTO "ReadBack" VALUES ('${operationId}');
      INSERT INTO "LostHost" VALUES ('${domainId}', 'moa.nz')`);
    await client.query(
      `INSERT INTO "DomainNews" SELECT id, 'cancelled', "expiresAt", $1::timestamptz - interval '1 hour', $1 FROM "Domain"`,
      [clock.now],
    );
    await client.query(
      `INSERT INTO "Mail" (id, key, recipient, "sealedLetter", state, "dueAt", "queuedAt", "sealedCopy", "customerId", "domainNames")
       VALUES ($1, NULL, 'a@example.com', $2, 'queued', $3, $3, NULL, NULL, '{}'),
         (gen_random_uuid(), NULL, 'b@example.com', $2, 'failed', $3, $3, NULL, NULL, '{}'),
         (gen_random_uuid(), 'once', 'c@example.com', NULL, 'sent', $3, $3, $4, $5, '{kea.nz}')`,
      [unsentId, letter("Unsent"), clock.now, letter("Sent"), customerId],
    );
  });
  await migrate(old.url, folder);
  const upgraded = openPortal({ ...portal, databaseUrl: old.url, realTime: () => clock.now });
  onTestFinished(() => closePortal(upgraded).then(old.drop));
  const { db } = upgraded;

  expect(await listDomainMail(upgraded, "kea.nz")).toMatchObject([{ subject: "Sent", state: "sent" }]);
  await queueMail(
    { platform: upgraded, tx: db },
    { to: "c@example.com", key: "once", subject: "Sent", paragraphs: [] },
  );
  await sendDomainNews(upgraded, never);
  expect(await deliverMail(upgraded, sandbox)).toMatchObject([
    { subject: "Unsent", headers: expect.arrayContaining([expect.stringContaining(unsentId)]) },
  ]);
  expect(await countMail(upgraded)).toEqual({ failed: 1, delayed: 0, waiting: 0 });

  await consume(upgraded, lostHosts);
  expect(await db.auditEntry.findMany()).toMatchObject([{ summary: expect.stringContaining("moa.nz was released") }]);
  expect(await db.eventDue.count({ where: { consumer: readBacks.name, event: { subjectId: operationId } } })).toBe(1);
  await consume(upgraded, readBacks);
  clock.pass(QUIET_SECONDS);
  await sendDomainNews(upgraded, never);
  expect((await deliverMail(upgraded, sandbox)).map(({ subject }) => subject)).toEqual([
    "kea.nz has been restored",
    "Unsent",
  ]);
  expect(await db.eventDue.count()).toBe(0);
});
