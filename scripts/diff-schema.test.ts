import { afterAll, beforeAll, expect, test } from "vitest";
import { createTestDatabase, type TestDatabase } from "@/testing/database";
import { diffSchema, readSchema } from "./diff-schema";

const schema = readSchema();
let database: TestDatabase;

beforeAll(async () => {
  database = await createTestDatabase();
});
afterAll(() => database.drop());

test("the migrations add up to the schema (if not, run `npm run migration NAME`)", async () => {
  expect(await diffSchema(database.url, schema)).toBeUndefined();
});

test("a model with no migration is noticed", async () => {
  expect(await diffSchema(database.url, `${schema}\nmodel Kea {\n  id Int @id\n}\n`)).toContain('CREATE TABLE "Kea"');
});
