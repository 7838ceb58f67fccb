import { readFileSync } from "node:fs";
import type { BrowserContext } from "@playwright/test";
import { can, type Permission } from "@/lib/office/access/permissions";
import { roleNames, roles } from "@/lib/office/access/roles";
import { linkIn, waitForMail } from "@/testing/mail";
import { callAction, callPath, type Headers, type Verdict } from "./support/call-as";
import { type EntryPoint, findEntryPoints } from "./support/entry-points";
import { bearersOnly, covers, everyRole, open, registrantsOnly } from "./support/guard-exceptions";
import { newName, signIn } from "./support/steps";
import { expect, readConnections, test } from "./support/test";
import { rolesFor, whoMay } from "./support/who-may";

test.skip(!process.env.REHITA_E2E_SEED, "It reads the manifests of the production build.");

const EXCEPTIONS = "e2e/support/guard-exceptions.ts";
const TABLE = "e2e/support/who-may.ts";
const methods = ["GET", "POST", "PUT", "PATCH", "DELETE"];
const listed = (list: object, name: string) => Object.keys(list).some((pattern) => covers(pattern, name));

let entryPoints: EntryPoint[];
/** By caller: "stranger", "registrant" and each role. */
const cookies: Record<string, Headers> = { stranger: {} };
/** By role, and "revoked". */
const tokens: Record<string, Headers> = {};
const tokenIds: string[] = [];

async function takeCookies(context: BrowserContext): Promise<Headers> {
  const held = await context.cookies();
  await context.clearCookies();
  return { Cookie: held.map(({ name, value }) => `${name}=${value}`).join("; ") };
}

async function manageTokens(exported: string, input: object) {
  const action = entryPoints.find(({ name }) => name === `server/actions/office/tokens.ts#${exported}`)!;
  const { text } = await callAction(action, cookies.admin!, [input]);
  expect(text).toContain('{"ok":true');
  return JSON.parse(text.match(/\{"ok":true.*/)![0]).result;
}

test.beforeAll(async ({ browser }) => {
  entryPoints = findEntryPoints();
  const context = await browser.newContext({ baseURL: process.env.REHITA_E2E_URL, javaScriptEnabled: false });
  const page = await context.newPage();
  for (const role of roles) {
    await signIn(page, roleNames[role] as "Admin");
    cookies[role] = await takeCookies(context);
  }
  for (const holder of [...roles, "revoked"]) {
    const { id, token } = await manageTokens("create", {
      name: "Guards",
      role: holder === "revoked" ? "admin" : holder,
    });
    tokens[holder] = { Authorization: `Bearer ${token}` };
    tokenIds.push(id);
  }
  await manageTokens("revoke", { id: tokenIds.pop() });

  const email = `guards@${newName("example")}`;
  const address = { line1: "1 Example Road", city: "Nelson", country: "NZ" };
  const data = { name: email, email, phone: "03 555 0142", address };
  expect((await context.request.post("/api/v1/customers", { headers: tokens.admin, data })).status()).toBe(201);
  await page.goto("/my");
  await page.getByLabel("Email address").fill(email);
  await page.getByRole("button", { name: "Mail me a link" }).click();
  await page.goto(linkIn(await waitForMail(readConnections(process.env.REHITA_DATA_DIR!), email, /^Sign in/)));
  await page.getByRole("button", { name: "Sign in", exact: true }).click();
  await expect(page.getByRole("heading", { level: 1, name: "My domains" })).toBeVisible();
  cookies.registrant = await takeCookies(context);
  await context.close();
});

test.afterAll(async () => {
  for (const id of tokenIds) await manageTokens("revoke", { id });
});

/** Calls it as each caller, and says what is wrong with who got in. `method` is a route's. */
async function judge(entry: EntryPoint, method = "GET"): Promise<string[]> {
  const { kind, name, file, path } = entry;
  const label = kind === "action" ? name : `${method} ${name}`;
  const call = (headers: Headers) => (kind === "action" ? callAction(entry, headers) : callPath(method, path, headers));
  const first = await call({});
  if (first.status === 405) return [];

  const forRegistrants = listed(registrantsOnly, name) && !listed(open, name);
  // To render every page for every role would take minutes, so a staff page's own check is read in its source.
  const callers = Object.keys(cookies).filter(
    (who) => kind !== "page" || forRegistrants || ["stranger", "registrant"].includes(who),
  );
  const answers = await Promise.all(callers.map((who) => (who === "stranger" ? first : call(cookies[who]!))));
  // A route that is switched off may say that it is not there.
  const isIn = (index: number) =>
    answers[index]!.verdict === "admitted" && !(listed(bearersOnly, name) && answers[index]!.status === 404);
  const admitted = callers.filter((_, index) => isIn(index));
  const differs = (wanted: readonly string[], advice: string) =>
    String([...admitted].sort()) === String([...wanted].sort())
      ? []
      : [`${label} lets in [${admitted.join(", ")}], and should let in [${wanted.join(", ")}]. ${advice}`];

  if (forRegistrants) return differs(["registrant"], `In ${file}, use registrantAction or requireRegistrant.`);
  if (listed(bearersOnly, name)) return differs([], `In ${file}, check the token first.`);
  const guard = { action: "staffAction", route: "staffRoute", page: "requireStaff" }[kind];
  const advice =
    `In ${file}, guard it with ${guard}("PERMISSION", …). If it is not for staff alone, add ` +
    `"${name}": "REASON" to \`open\`, \`registrantsOnly\` or \`bearersOnly\` in ${EXCEPTIONS}.`;
  const wanted = rolesFor(kind === "page" ? name : label);
  if (!wanted) return [`${label} lets in [${admitted.join(", ")}], and is not in ${TABLE}. ${advice}`];
  if (kind === "page") {
    const checks = [...readFileSync(file, "utf8").matchAll(/await requireStaff\("(.+?)"\)/g)];
    if (checks.length === 0) return [`${label} relies on its layout's check. ${advice}`];
    admitted.push(...roles.filter((role) => checks.some(([, permission]) => can(role, permission as Permission))));
    return differs(wanted, advice);
  }

  const faults = differs(wanted, advice);
  if (faults.length > 0) return faults;
  if ((kind === "action" || method !== "GET") && admitted.includes("readOnly") && !listed(everyRole, label)) {
    const fix = `Name another permission in ${file}, or add "${label}": "REASON" to \`everyRole\` in ${EXCEPTIONS}.`;
    faults.push(`${label} is open to the read-only role. ${fix}`);
  }
  if (kind === "action" && answers.some(({ text }) => text.includes('{"ok":true'))) {
    faults.push(`${label} ran on input that makes no sense. In ${file}, give it a z.object schema.`);
  }
  return faults;
}

for (const [kind, fewest] of [
  ["action", 90],
  ["route", 15],
  ["page", 40],
] as const) {
  test(`every ${kind} lets in just who it should`, async () => {
    const guarded = entryPoints.filter((entry) => entry.kind === kind && !listed(open, entry.name));
    expect(guarded.length).toBeGreaterThan(fewest);
    const faults: string[] = [];
    for (const entry of guarded) {
      for (const method of kind === "route" ? methods : ["GET"]) faults.push(...(await judge(entry, method)));
    }
    expect(faults.length, `\n${faults.join("\n\n")}\n`).toBe(0);
  });
}

test("an open action or route would fail if it were not listed, and nothing is listed in vain", async () => {
  for (const name of ["server/actions/channels/my-domains.ts#askForLink", "/api/health", "/terms"]) {
    const [fault] = await judge(entryPoints.find((entry) => entry.name === name)!);
    expect(fault).toContain(`add "${name}": "REASON"`);
    if (name !== "/terms") expect(fault).toContain("lets in [stranger, admin, staff, billing, readOnly, registrant]");
  }
  const patterns = Object.keys({ ...open, ...registrantsOnly, ...bearersOnly, ...everyRole });
  const stale = patterns.filter(
    (pattern) => !pattern.includes(" ") && !entryPoints.some(({ name }) => covers(pattern, name)),
  );
  expect(stale, `Take these out of ${EXCEPTIONS}`).toEqual([]);
  const gone = whoMay
    .flatMap(({ may }) => may)
    .filter(
      (entry) => !entry.includes(" /api/v1/") && !entryPoints.some(({ name }) => name === entry.split(" ").at(-1)),
    );
  expect(gone, `Take these out of ${TABLE}`).toEqual([]);
});

test("every route of the API takes the tokens of its roles, and no other token or cookie", async ({ request }) => {
  const { paths } = await (await request.get("/api/v1/openapi.json")).json();
  const routes = Object.entries<object>(paths).flatMap(([path, described]) =>
    Object.entries(described).map(
      ([method, route]) => [method.toUpperCase(), `/api/v1${path}`, route["x-roles"]] as const,
    ),
  );
  expect(routes.length).toBeGreaterThan(30);
  const { stranger, registrant, admin: signedInAdmin } = cookies;
  const callers = Object.entries({ ...tokens, stranger, registrant, signedInAdmin });
  expect(routes.map(([method, path]) => `${method} ${path}`).sort(), `The API's routes in ${TABLE}`).toEqual(
    whoMay.flatMap(({ may }) => may.filter((entry) => entry.includes(" /api/v1/"))).sort(),
  );
  for (const [method, path, documented] of routes) {
    const label = `${method} ${path}`;
    const allowed: string[] = rolesFor(label)!;
    expect.soft(documented, `The roles that are documented for ${label}`).toEqual(allowed);
    const verdicts = await Promise.all(
      callers.map(async ([who, headers]) => [who, (await callPath(method, path, headers!)).verdict]),
    );
    const wanted = (who: string): Verdict =>
      allowed.includes(who) ? "admitted" : who in roleNames ? "forbidden" : "signedOut";
    expect.soft(verdicts, label).toEqual(callers.map(([who]) => [who, wanted(who)]));
    const advice = `Name another permission in lib/channels/api/routes, or add "${label}": "REASON" to \`everyRole\` in ${EXCEPTIONS}`;
    if (method !== "GET" && !listed(everyRole, label)) expect.soft(allowed, advice).not.toContain("readOnly");
  }
});
