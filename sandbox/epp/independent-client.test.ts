import { execFile } from "node:child_process";
import { join } from "node:path";
import { promisify } from "node:util";
import { expect, test } from "vitest";
import { startTestSandbox } from "@/testing/sandbox";
import { needs } from "@/testing/tools";

test("Net::EPP::Simple logs in, and creates, reads, renews and transfers a domain", async (context) => {
  needs(context, "Net::EPP::Simple");
  const sandbox = await startTestSandbox({ realTime: () => new Date("2027-03-14T01:00:00Z") });
  context.onTestFinished(() => sandbox.stop());
  const script = join(import.meta.dirname, "independent-client.pl");
  const { stdout } = await promisify(execFile)("perl", [script, join(sandbox.folder, "connections.json")]);

  const expiry = (year: number) => expect.stringMatching(`^${year}-03-14T01:00:00`);
  const ns = ["ns1.example.net", "ns2.example.net"];
  expect(JSON.parse(stdout)).toMatchObject({
    free: "1",
    created: { name: "perl.example", clID: "900", registrant: "perl-1", status: ["ok"], ns, exDate: expiry(2028) },
    renewed: { exDate: expiry(2030) },
    request: { trStatus: "pending", reID: "901", acID: "900" },
    moved: { clID: "901", ns, exDate: expiry(2031) },
    registrant: { id: expect.stringMatching(/^auto-/), postalInfo: { loc: { name: "Mere Parata" } } },
  });
});
