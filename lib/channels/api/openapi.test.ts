import { readFileSync } from "node:fs";
import { Validator } from "@seriousme/openapi-schema-validator";
import { expect, test } from "vitest";
import { describeApi } from "./openapi";
import { routes } from "./routes";

const published = () => JSON.parse(JSON.stringify(describeApi()));

test("an independent validator takes the document as OpenAPI 3.1, and finds each reference", async () => {
  const validator = new Validator();
  expect(await validator.validate(published())).toEqual({ valid: true });
  expect(validator.version).toBe("3.1");

  const broken = published();
  delete broken.components.schemas.Domain;
  expect((await new Validator().validate(broken)).valid).toBe(false);
  expect(new Set(routes.map(({ name }) => name)).size).toBe(routes.length);
});

test("a body is described by its screen's schema, less what the path and the header give", () => {
  const { paths } = published();
  const bodyOf = (path: string) => paths[path].post.requestBody.content["application/json"].schema;
  expect(bodyOf("/customers").required).toEqual(["name", "email", "phone", "address"]);
  expect(bodyOf("/customers").properties.address.required).toEqual(["line1", "city", "country"]);
  expect(bodyOf("/domains").required).toEqual(["name", "customerId", "termMonths"]);
  expect(bodyOf("/domains/{name}/renewals").required).toEqual(["termMonths", "currentExpiry"]);
  expect(bodyOf("/transfers").required).toEqual(["name", "customerId"]);
  expect(paths["/domains"].get.parameters).toContainEqual(
    expect.objectContaining({ name: "status", required: false, schema: expect.objectContaining({ type: "string" }) }),
  );
});

test("the manual lists every route", () => {
  const manual = readFileSync("docs/reference/api.md", "utf8");
  expect(
    routes.map(({ method, path }) => `${method} ${path}`).filter((line) => !manual.includes(`\`${line}\``)),
  ).toEqual([]);
});
