import { spawn } from "node:child_process";
import { once } from "node:events";
import { truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pipeline, Readable } from "node:stream";
import { text } from "node:stream/consumers";
import { describe, expect, onTestFinished } from "vitest";
import { packageRoot } from "@/lib/platform/package-root";
import { closePortal, openPortal } from "@/lib/runtime/open-portal";
import { setRateLimit } from "@/lib/runtime/sandbox/load-sample-data";
import * as eppPeer from "@/testing/epp-peer";
import { srsTest, test } from "@/testing/fixtures";
import { endless, HEAP_CAP, peakMegabytesIn } from "@/testing/memory";
import { cleanEnvironment } from "@/testing/portal-process";
import * as srsPeer from "@/testing/srs-peer";
import { zipOf } from "@/testing/workbook";

const MB = 2 ** 20;
/** The heap's cap does not count buffers, so the whole process is measured too. */
const MAX_PEAK_MB = 450;
const tellPeak = `data:text/javascript,import fs from "node:fs";
  process.on("exit", () => fs.writeSync(1, fs.readFileSync("/proc/self/status")))`;

/** Runs the built command under the cap, and gives its exit status and complaint. */
async function refusal(args: string[], { input = [] as Iterable<Buffer>, env = {} } = {}): Promise<string> {
  const command = [HEAP_CAP, "--import", tellPeak, join(packageRoot(), "testing/run-built.js"), ...args];
  const child = spawn(process.execPath, command, { env: { ...cleanEnvironment(), ...env } });
  onTestFinished(() => void child.kill("SIGKILL"));
  pipeline(Readable.from(input), child.stdin, () => undefined);
  const [stdout, stderr] = await Promise.all([text(child.stdout), text(child.stderr), once(child, "close")]);
  expect(child.signalCode, stderr).toBeNull();
  expect(peakMegabytesIn(stdout)).toBeLessThan(MAX_PEAK_MB);
  return `${child.exitCode} ${stderr}`;
}

function save(folder: string, name: string, content: string | Buffer): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

function workbookOf(rows: number): Buffer {
  const cells = Array.from({ length: rows }, (_, at) => `<row><c><v>${at}</v></c></row>`);
  return zipOf({
    "xl/workbook.xml": '<workbook><sheet name="One" r:id="one"/></workbook>',
    "xl/_rels/workbook.xml.rels": '<all><Relationship Id="one" Type="/worksheet" Target="one.xml"/></all>',
    "xl/one.xml": `<worksheet><row><c t="str"><v>domain</v></c></row>${cells.join("")}</worksheet>`,
  });
}

describe.runIf(process.platform === "linux")("under a memory cap", () => {
  test("a file past a limit is refused before any of it is imported", async ({ portal, dataDir, databaseUrl }) => {
    const env = { REHITA_DATA_DIR: dataDir, DATABASE_URL: databaseUrl };
    const importing = (file: string, input?: Iterable<Buffer>) => refusal(["import", "domains", file], { env, input });
    const huge = save(dataDir, "huge.csv", "domain\n");
    truncateSync(huge, 100 * MB + 1);
    expect(await importing(huge)).toMatch(/^2 .*limit of 100 MB/);
    expect(await importing("-", endless("domain\n", "a.nz\n"))).toMatch(/^2 .*limit of 100 MB/);

    const files: [string, string | Buffer, string][] = [
      ["long.csv", `domain,note\na.nz,a 5" disk\n${"a.nz,\n".repeat(1_000_000)}`, "rows than the limit of 1,000,000"],
      ["long.xlsx", workbookOf(1_000_001), "rows than the limit of 1,000,000"],
      ["blank.csv", `domain\n${"\n".repeat(99 * MB)}`, "rows than the limit of 1,000,000"],
      ["wide.csv", `domain,note\na.nz${",".repeat(99 * MB)}`, "Row 2 has more columns than the limit of 1,000"],
      ["cell.csv", `domain\n${"a".repeat(99 * MB)}`, "Row 2 is longer than the limit of 1,000,000 characters"],
    ];
    for (const [name, content, limit] of files) {
      expect(await importing(save(dataDir, name, content))).toMatch(new RegExp(`^2 .*${limit}`));
    }
    const [{ begun }] = await portal.db.$queryRaw<[{ begun: bigint }]>`
      SELECT pg_relation_size('"ImportRow"') AS begun`;
    expect(begun).toBe(0n);
  });

  test.for(["srs", "epp"])("%s decode refuses a document past a limit", async (protocol, { dataDir }) => {
    expect(await refusal([protocol, "decode", "-"], { input: endless("<a>") })).toMatch(/^2 .*limit of 32 MB/);
    const deepAtItsEnd = `<a>${"<b/>".repeat(200_000)}${"<c>".repeat(64)}${"</c>".repeat(64)}</a>`;
    expect(await refusal([protocol, "decode", save(dataDir, "deep.xml", deepAtItsEnd)])).toMatch(
      /^2 .*limit of 64 levels/,
    );
    const crowded = save(dataDir, "crowded.xml", `<a>${"<b/>".repeat(7 * MB)}</a>`);
    expect(await refusal([protocol, "decode", crowded])).toMatch(/^2 .*more elements than the limit of 250,000/);
    const tenfold = Array.from({ length: 12 }, (_, at) => `<!ENTITY e${at + 1} "${`&e${at};`.repeat(10)}">`);
    const growing = `<!DOCTYPE a [<!ENTITY e0 "kea">${tenfold.join("")}]><a>&e12;</a>`;
    expect(await refusal([protocol, "decode", save(dataDir, "entities.xml", growing)])).toMatch(
      /^2 .*entity declarations.*are not allowed/,
    );
  });

  test("a registry's reply that never ends is given up, and counts as no answer", async ({ dataDir }) => {
    const flag = (name: string, content: string) => [`--${name}`, save(dataDir, name, content)];
    const srs = await srsPeer.startPeer(({ response }) => {
      pipeline(Readable.from(endless("r=")), response, () => undefined);
      return undefined;
    });
    const whois = '<NZSRSRequest VerMajor="5" VerMinor="0"><Whois DomainName="kea.nz"/></NZSRSRequest>';
    expect(
      await refusal([
        ...["srs", "send", save(dataDir, "whois.xml", whois), "--url", srs.url, "--registrar-id", "90"],
        ...flag("sign", srsPeer.registrar.armoured.privateKey),
        ...flag("verify", srsPeer.registry.armoured.publicKey),
        ...flag("certificate", srsPeer.tls.cert),
      ]),
    ).toMatch(/^3 [^]*limit of 32 MB/);

    // As a frame's length, four letters claim 1.6 GB.
    const { options } = await eppPeer.startPeer(({ socket }) => {
      pipeline(Readable.from(endless()), socket, () => undefined);
      return undefined;
    });
    const poll = save(dataDir, "poll.xml", eppPeer.epp('<command><poll op="req"/></command>'));
    expect(
      await refusal([
        ...["epp", "send", poll, "--host", options.host, "--port", String(options.port), "--user", options.user],
        ...flag("password-file", options.password),
        ...flag("client-certificate", options.clientCertificate),
        ...flag("client-key", options.clientKey),
        ...flag("certificate", options.certificate),
      ]),
    ).toMatch(/^3 [^]*limit of 8 MB/);
  });
});

srsTest(
  "requests to an SRS wait for a turn, of which all processes share 15 a second",
  async ({ portal, sandbox, databaseUrl, clock }) => {
    await setRateLimit(portal, true);
    await sandbox.control("PUT", "/rate-limit", { enabled: false });
    const other = openPortal({ config: portal.config, log: portal.log, databaseUrl, realTime: () => clock.now });
    onTestFinished(() => closePortal(other));
    const { connectionId } = await portal.db.zone.findUniqueOrThrow({ where: { name: "nz" } });
    const registries = await Promise.all([portal, other].map((each) => each.registries.get(connectionId)));
    const nextAt = new Date(Date.now() + 2_000);
    await portal.db.requestPace.upsert({
      where: { connectionId },
      create: { connectionId, nextAt },
      update: { nextAt },
    });

    await Promise.all(registries.flatMap((registry) => Array.from({ length: 8 }, () => registry.whois("kea.nz"))));

    // Both hold however slow the machine: the 16th turn came a second or more after the first, and was waited for.
    const lastTurn = nextAt.getTime() + 1_000;
    const booked = await portal.db.requestPace.findUniqueOrThrow({ where: { connectionId } });
    expect(booked.nextAt.getTime()).toBeGreaterThan(lastTurn);
    expect(Date.now()).toBeGreaterThanOrEqual(lastTurn);
  },
);
