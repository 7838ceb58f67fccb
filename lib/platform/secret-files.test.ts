import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { readConfig } from "./config";

const folder = mkdtempSync(join(tmpdir(), "rehita-secrets-"));
afterAll(() => rmSync(folder, { recursive: true }));

function file(name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

const password = "kōwhai in flower ";
const passwordIn = (path: string) =>
  readConfig({ REHITA_ADMIN_EMAIL: "mere@example.test", REHITA_ADMIN_PASSWORD_FILE: path }).firstAdmin?.password;

test("each secret setting can come from a file", () => {
  const config = readConfig({
    DATABASE_URL: "",
    DATABASE_URL_FILE: file("database", "postgres://rehita:one@db.example/rehita\n"),
    SMTP_URL_FILE: file("smtp", "smtps://rehita:two@mail.example\n"),
    REHITA_METRICS_TOKEN_FILE: file("metrics", "three-three-three\n"),
    REHITA_OIDC_ISSUER: "https://login.example",
    REHITA_OIDC_CLIENT_ID: "rehita",
    REHITA_OIDC_CLIENT_SECRET_FILE: file("oidc", "four"),
  });
  expect(config).toMatchObject({
    databaseUrl: "postgres://rehita:one@db.example/rehita",
    smtpUrl: "smtps://rehita:two@mail.example",
    metricsToken: "three-three-three",
    ssoProvider: { clientSecret: "four" },
  });
});

test("a file reads the same however an editor saved it", () => {
  const saved = [
    password,
    `${password}\r\n\r\n`,
    `\ufeff${password}\n`,
    Buffer.from(`\ufeff${password}\r\n`, "utf16le"),
  ];
  for (const content of saved) expect(passwordIn(file("password", content))).toBe(password);
});

test("a refusal names the setting and the cause, and repeats nothing secret", () => {
  expect(() => readConfig({ SMTP_URL: "smtp://mail.example", SMTP_URL_FILE: "x" })).toThrow("not both");
  expect(() => passwordIn(join(folder, "hunter2"))).toThrow(/^REHITA_ADMIN_PASSWORD_FILE [a-z ]+ \(ENOENT\)\.$/);
  expect(() => passwordIn(folder)).toThrow("ordinary file");
  expect(() => passwordIn(file("large", "x".repeat(70_000)))).toThrow("64 kB");
  expect(() => passwordIn(file("empty", "\n"))).toThrow("empty");
  expect(() => passwordIn(file("lines", "one long line\nand another"))).toThrow("one line");
  expect(() => passwordIn(file("latin", Buffer.from("café au lait", "latin1")))).toThrow("UTF-8");
});
