import { readFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { createTestDatabase, type TestDatabase } from "@/testing/database";
import { diffSchema } from "./diff-schema";

const schema = readFileSync(join(packageRoot(), "prisma/schema.prisma"), "utf8");
let database: TestDatabase;

beforeAll(async () => {
  database = await createTestDatabase();
});
afterAll(() => database.drop());

test("the migrations add up to schema.prisma (if not, run `npm run migration NAME`)", async () => {
  expect(await diffSchema(database.url, schema)).toBeUndefined();
});

test("a model with no migration is noticed", async () => {
  expect(await diffSchema(database.url, `${schema}\nmodel Kea {\n  id Int @id\n}\n`)).toContain('CREATE TABLE "Kea"');
});
