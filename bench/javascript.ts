import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { gzipSync } from "node:zlib";
import { packageRoot } from "@/lib/platform/package-root";
import { addSampleBranding } from "@/lib/runtime/sandbox/sample-branding";
import { atMost, type Result } from "./results";
import type { Rig } from "./rig";
import { Web } from "./web";

/** Gzipped kB of the scripts that a page names, in its tags or its data, but for those that only old browsers fetch. */
async function weigh(html: string, read: (path: string) => Buffer | Promise<Buffer>): Promise<number> {
  const named = html.replace(/<script[^>]* noModule[^>]*>/gi, "").match(/static\/chunks\/[^"\\]+\.js/g);
  let bytes = 0;
  for (const path of new Set(named)) bytes += gzipSync(await read(path)).length;
  return bytes / 1_000;
}

async function weighEmptyPage(folder: string): Promise<number> {
  mkdirSync(join(folder, "app"), { recursive: true });
  symlinkSync(join(packageRoot(), "node_modules"), join(folder, "node_modules"));
  writeFileSync(join(folder, "app/layout.js"), "export default ({ children }) => <html><body>{children}</body></html>");
  writeFileSync(join(folder, "app/page.js"), "export default () => null");
  const next = join(packageRoot(), "node_modules/next/dist/bin/next");
  const env = { ...process.env, NODE_ENV: "production", NEXT_TELEMETRY_DISABLED: "1" } as const;
  await promisify(execFile)(process.execPath, [next, "build", "--webpack"], { cwd: folder, env });
  const read = (path: string): Buffer => readFileSync(join(folder, ".next", path));
  return weigh(read("server/app/index.html").toString(), read);
}

export async function benchJavaScript(rig: Rig): Promise<Result[]> {
  const site = await rig.newSite();
  await addSampleBranding(site.portal);
  // The public pages open only where mail can be sent.
  const web = await Web.start(rig, site, { SMTP_URL: rig.connections.mail.url });
  await web.read("/transfer", "Bring your domain to Pūkeko Domains");
  const ours = await weigh(await (await web.open("/transfer")).text(), async (path) =>
    Buffer.from(await (await web.open(`/_next/${path}`)).arrayBuffer()),
  );
  const against = await weighEmptyPage(join(rig.folder, "empty"));
  return [atMost(1.2, { work: "JavaScript for /transfer, against an empty Next.js page", unit: "kB", ours, against })];
}
