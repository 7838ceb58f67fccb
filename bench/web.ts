import { readFileSync } from "node:fs";
import { encode } from "next-auth/jwt";
import { startSession } from "@/lib/office/access/sessions";
import { steadyPort } from "@/soak/database";
import { peakMegabytesOf } from "@/testing/memory";
import type { Run, Settings } from "@/testing/portal-process";
import { type Rig, type Site, stopRun } from "./rig";

/** A site's web process, and an admin who is signed in to it. */
export class Web {
  private constructor(
    readonly url: string,
    private readonly cookie: string,
    private readonly run: Run,
  ) {}

  static async start(rig: Rig, { env, portal }: Site, more: Settings = {}): Promise<Web> {
    const port = await steadyPort();
    const admin = { REHITA_ADMIN_EMAIL: "admin@example.com", REHITA_ADMIN_PASSWORD: "a long password" };
    const url = `http://127.0.0.1:${port}`;
    const run = await rig.serve("web", { ...env, ...admin, ...more, PORT: String(port), REHITA_URL: url });
    const sub = await startSession(portal, await portal.db.user.findFirstOrThrow({ where: { role: "admin" } }));
    const name = `rehita-${portal.secrets.keyId}.session`;
    const secret = portal.secrets.derive("sign-in cookies").toString("base64");
    return new Web(url, `${name}=${await encode({ token: { sub }, secret, salt: name })}`, run);
  }

  async open(path: string): Promise<Response> {
    const response = await fetch(this.url + path, { headers: { cookie: this.cookie }, redirect: "manual" });
    if (response.status !== 200) throw new Error(`${path} gave HTTP ${response.status}.`);
    return response;
  }

  /** A streamed page that fails still has status 200, so it must also show what was asked for. */
  async read(path: string, shows: string): Promise<void> {
    if (!(await (await this.open(path)).text()).includes(shows)) throw new Error(`${path} does not show "${shows}".`);
  }

  /** The peak of the process that serves the pages. */
  get megabytes(): number {
    const { pid } = this.run.child;
    return peakMegabytesOf(parseInt(readFileSync(`/proc/${pid}/task/${pid}/children`, "utf8")));
  }

  stop(): Promise<void> {
    return stopRun(this.run);
  }
}
