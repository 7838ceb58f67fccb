import { existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, onTestFinished } from "vitest";
import { receiveMail } from "@/lib/registry/protocols/core";
import { createTestDatabase } from "@/testing/database";
import { test } from "@/testing/fixtures";
import { Run } from "@/testing/portal-process";

test("core send exits by the outcome, and registry add core takes a new folder live", async ({ sandbox, dataDir }) => {
  const database = await createTestDatabase("empty");
  onTestFinished(database.drop);
  const { port, verify, accounts, mail } = sandbox.connections.core;
  const [folder, file] = [join(dataDir, "live"), join(dataDir, "file")];
  async function rehita(...args: string[]) {
    const env = { REHITA_DATA_DIR: folder, DATABASE_URL: database.url, SMTP_URL: `smtp://127.0.0.1:${mail.port}` };
    const run = new Run(args, { env: { ...env, REHITA_LOG_LEVEL: "error" } });
    return `${await run.exited} ${run.stdout}${run.stderr}`;
  }
  const keys = ["--registrar-id", "core-1", "--sign", accounts.registrar.sign, "--verify", verify];
  const tcp = ["--host", "127.0.0.1", "--port", String(port)];
  const send = (payload: string | Buffer, by = tcp) => (
    writeFileSync(file, payload),
    rehita("core", "send", file, ...keys, ...by)
  );

  const contact = "Request-Type: create contact\r\nindividual: yes\r\nemail: a@example.com\r\nlname: ";
  expect(await send(`${contact}Tāne`)).toMatch(/^2 Not valid .*Line 4 has “ā”/);
  await sandbox.control("PUT", "/faults", { badSignature: true, once: true });
  expect(await send(`transaction-id: t1\n${contact}Tane`)).toMatch(
    /^3 The response cannot be trusted.*request-transaction-id: t1\n$/s,
  );
  // As Notepad saves it.
  const status = Buffer.from("\ufeffrequest-type: status\r\nrequest-transaction-id: t1\r\n", "utf16le");
  expect(await send(status)).toMatch(/^0 payload-version: 1.1\n.*handle: COCO-1\n.*request-state: succeeded\n$/s);
  expect(await send("request-type: delete host\nhandle: COHO-7")).toMatch(
    /^1 .*Refused \(430003\)\. There is no host/s,
  );

  const spare = await receiveMail({ host: "127.0.0.1", port: 0 }, () => undefined);
  await spare.close();
  const byMail = [
    "--mail-to",
    mail.address,
    "--mail-from",
    `me+${spare.port}@localhost`,
    "--listen",
    String(spare.port),
  ];
  const roles = ["owner", "admin", "tech", "zone"].map((role) => `${role}-contact: COCO-1\n`).join("");
  expect(await send(`request-type: create domain\ndomain-name: kea.test\n${roles}`, byMail)).toMatch(
    /^0 .*costs: 12.00\n/s,
  );

  const add = (...more: string[]) => rehita("registry", "add", "core", "--zone", "test", ...keys, ...tcp, ...more);
  expect(await add("--sign", sandbox.connections.srs.accounts.registrar.sign)).toMatch(/^2 --sign .*is not DSA/);
  expect(existsSync(folder)).toBe(false);
  expect(await add()).toMatch(/^0 Stored the CORE SRSP connection for .test, as registrar CORE-1.*Without --listen/s);
  writeFileSync(file, "domain\nkea.test\n");
  expect(await rehita("sync", "--list", file)).toMatch(/^1 .*checked 1 domain/s);
});
