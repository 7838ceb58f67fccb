import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Validator } from "@seriousme/openapi-schema-validator";
import { format } from "prettier";
import { expect, test } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { describeApi } from "./openapi";
import type { Route } from "./route";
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

/** Every list takes these, so the manual describes them once. */
const pagingFields = ["after", "pageSize"];

function tableRow({ method, path, permission, summary, fields, answer }: Route): string[] {
  const input = Object.keys(fields.properties ?? {})
    .filter((name) => !pagingFields.includes(name))
    .map((name) => (fields.required?.includes(name) ? `**\`${name}\`**` : `\`${name}\``));
  return [`\`${method} ${path}\``, `\`${permission}\``, summary, input.join(", "), `\`${answer}\``];
}

test("the manual's table of routes is current (`npm test -- lib/channels/api/openapi -u` rewrites it)", async () => {
  const header = ["Route", "Permission", "Summary", "Input", "Returns"];
  const rows = [header, header.map(() => "---"), ...routes.map(tableRow)];
  const table = await format(rows.map((cells) => `| ${cells.join(" | ")} |`).join("\n"), { parser: "markdown" });

  const file = join(packageRoot(), "docs/reference/api.md");
  const manual = readFileSync(file, "utf8");
  const betweenMarkers = /(?<=<!-- routes:start.*-->\n)[^]*(?=<!-- routes:end -->)/;
  expect(manual).toMatch(betweenMarkers);
  await expect(manual.replace(betweenMarkers, () => `\n${table}\n`)).toMatchFileSnapshot(file);
});
