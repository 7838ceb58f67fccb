import { once } from "node:events";
import { request as send } from "node:http";
import { pipeline, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { endless, HEAP_CAP, peakMegabytesOf } from "@/testing/memory";
import { findProcess } from "@/lib/platform/processes";
import { signIn } from "./support/steps";
import { expect, test } from "./support/test";

/** The heap's cap does not count buffers, so the whole process is measured too. */
const MAX_PEAK_MB = 500;

/** Sends a body that never ends, and gives the status and words of the answer that comes meanwhile. */
async function refusal(method: string, url: string, headers: Record<string, string>, start = ""): Promise<string> {
  const request = send(url, { method, headers: { Connection: "keep-alive", ...headers }, agent: false });
  pipeline(Readable.from(endless(start)), request, () => undefined);
  const [response] = await once(request, "response");
  return `${response.statusCode} ${await text(response).finally(() => request.destroy())}`;
}

test("a web server under a memory cap refuses what is past each limit, and goes on serving", async ({
  page,
  newPortal,
}) => {
  test.skip(process.platform !== "linux", "Memory is read from /proc.");
  const portal = await newPortal({ sample: true, env: { NODE_OPTIONS: HEAP_CAP } });
  await portal.start();
  const { url } = portal;
  const processes = portal.processes().filter((pid) => !findProcess(pid)?.command.endsWith("postgres"));
  const token = portal.command(["token", "create", "--role", "staff"]);
  const action = page.waitForRequest((request) => request.method() === "POST");
  await signIn(page, "Admin", url);
  expect(await token.exited).toBe(0);
  const bearer = { Authorization: `Bearer ${token.stdout.trim()}` };
  const cookie = (await page.context().cookies()).map(({ name, value }) => `${name}=${value}`).join("; ");
  const asAction = { Origin: url, "Next-Action": (await action).headers()["next-action"] ?? "" };
  const multipart = { Origin: url, "Content-Type": "multipart/form-data; boundary=kea" };
  const part = '--kea\r\nContent-Disposition: form-data; name="a"; filename="a"\r\n\r\n';

  const declaredAndNot: Record<string, string>[] = [{ "Content-Length": String(2 ** 33) }, {}];
  for (const length of declaredAndNot) {
    const to = (method: string, path: string, headers: object, start?: string) =>
      refusal(method, url + path, { ...length, ...headers }, start);
    expect.soft(await to("PUT", "/api/uploads?name=a.csv", { cookie })).toMatch(/^4\d\d .*limit of 100 MB/);
    expect.soft(await to("POST", "/api/v1/customers", bearer)).toMatch(/^413 .*at most 1 MB/);
    expect.soft(await to("POST", "/transfer", multipart, part)).toMatch(/^413 .*at most 1 MB/);
    expect.soft(await to("POST", "/sign-in", asAction)).toMatch(/^413 .*at most 1 MB/);
    expect.soft(await to("POST", "/sign-in", multipart, part)).toMatch(/^413 .*at most 1 MB/);
  }

  const inPieces = { method: "POST", body: new Blob(["a=b"]).stream(), duplex: "half", redirect: "manual" } as const;
  expect((await fetch(`${url}/transfer/send`, inPieces)).status).toBe(303);

  const names = Array.from({ length: 1_001 }, (_, at) => `kea${at}.nz`);
  const check = await fetch(`${url}/api/v1/availability?name=${names.join("&name=")}`, { headers: bearer });
  expect(await check.text()).toContain("at most 1,000 names");
  await page.goto(`${url}/bulk/check`);
  const list = page.getByRole("main").getByRole("textbox");
  for (const [typed, limit] of [
    [names.join("\n"), "one check takes at most 1,000"],
    ["kea.nz ".repeat(150_000), "more than the limit of 1 MB"],
  ] as const) {
    await list.fill(typed);
    await page.getByRole("button", { name: "Check", exact: true }).click();
    await expect(page.getByRole("main").getByText(limit)).toBeVisible();
    expect((await list.inputValue()).length).toBe(typed.length);
  }

  expect((await fetch(`${url}/api/health`)).status).toBe(200);
  expect(processes.length).toBeGreaterThanOrEqual(2);
  for (const pid of processes) expect(peakMegabytesOf(pid)).toBeLessThan(MAX_PEAK_MB);
});
