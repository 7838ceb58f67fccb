import { execFile } from "node:child_process";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import * as openpgp from "openpgp";
import { expect } from "vitest";
import { generateDsaKey } from "../core";
import { srsSetup } from "../../adapters/srs/setup";
import { keyFilesIn } from "../../../../sandbox/setup/keys";
import { srsTest } from "../../../../testing/fixtures";
import { startTestSandbox } from "../../../../testing/sandbox";
import { debianPython, needs } from "../../../../testing/tools";
import { generateKey } from ".";

async function python(script: string, ...args: string[]): Promise<string> {
  const source = `import pgpy, sys\n${script}`;
  return (await promisify(execFile)(debianPython, ["-W", "ignore", "-c", source, "--", ...args])).stdout.trim();
}

/** The fingerprint of a key whose user id PGPy finds to be rightly signed. */
const LOAD = `
key, _ = pgpy.PGPKey.from_blob(sys.argv[2])
public = key if key.is_public else key.pubkey
assert all(public.verify(user, user.selfsig) for user in public.userids)
print(key.fingerprint.replace(" ", ""))`;

/** Signs a request as InternetNZ's client does, and also checks the signature of the reply. */
const ASK = `
import ssl, urllib.parse, urllib.request
url, authority, registrar, ours, theirs, passphrase = sys.argv[2:]
key, _ = pgpy.PGPKey.from_file(ours)
registry, _ = pgpy.PGPKey.from_file(theirs)
xml = '<NZSRSRequest VerMajor="8" VerMinor="0"><Whois DomainName="kea.co.nz"/></NZSRSRequest>'
with key.unlock(passphrase):
    form = urllib.parse.urlencode({"n": registrar, "r": xml, "s": str(key.sign(xml))}).encode()
reply = urllib.request.build_opener(
    urllib.request.ProxyHandler({}), urllib.request.HTTPSHandler(context=ssl.create_default_context(cafile=authority))
).open(url, form)
fields = dict(urllib.parse.parse_qsl(reply.read().decode()))
signature = pgpy.PGPSignature.from_blob(fields["s"])
assert registry.verify(fields["r"].encode(), signature)
assert not registry.verify(fields["r"].encode() + b" ", signature)
print(fields["r"])`;

async function keyOfEarlierRelease() {
  const made = await openpgp.generateKey({ type: "rsa", rsaBits: 2048, userIDs: [{ name: "Old" }], subkeys: [] });
  const fingerprint = (await openpgp.readKey({ armoredKey: made.publicKey })).getFingerprint().toUpperCase();
  return { ...made, fingerprint };
}

srsTest(
  "PGPy signs with the sandbox's key and with a new, locked one, and verifies the replies",
  async ({ sandbox, dataDir, skip }) => {
    needs({ skip }, "PGPy");
    const { url, certificate, verify, accounts } = sandbox.connections.srs;
    const ask = (key: string, passphrase = "") =>
      python(ASK, url, certificate, String(accounts.registrar.id), key, verify, passphrase);
    expect(await ask(accounts.registrar.sign)).toContain('Status="Available"');

    const made = await generateKey({ name: "Kea", passphrase: "tui song", bits: 2048 });
    await sandbox.control("POST", "/registry/add-key", { publicKey: made.publicKey });
    writeFileSync(join(dataDir, "new.asc"), made.privateKey);
    expect(await ask(join(dataDir, "new.asc"), "tui song")).toContain('Status="Available"');

    const dsa = await generateDsaKey({ name: "Kea" });
    expect(await python("print(pgpy.PGPKey.from_blob(sys.argv[2])[0].key_algorithm.name)", dsa.publicKey)).toBe("DSA");
  },
);

srsTest("a key that an earlier release made is mended, and keeps its fingerprint", async ({ dataDir, skip }) => {
  needs({ skip }, "PGPy");
  const old = await keyOfEarlierRelease();
  await expect(python(LOAD, old.publicKey)).rejects.toThrow("HashAlgorithm");

  const folder = join(dataDir, "old sandbox");
  const files = keyFilesIn(folder).accounts.registrar;
  mkdirSync(folder);
  writeFileSync(files.privateKey, old.privateKey);
  writeFileSync(files.publicKey, old.publicKey);
  await (await startTestSandbox({ folder, protocol: "srs" })).stop();
  for (const file of Object.values(files)) expect(await python(LOAD, readFileSync(file, "utf8"))).toBe(old.fingerprint);

  const settings = { url: "https://srs.test/", registrarId: "90", registryKeys: [old.publicKey], timeoutMs: 1_000 };
  const shown = async () => (await srsSetup.ourKey(settings, { signingKey: old.privateKey }, new Date())).publicHalf;
  expect(await python(LOAD, await shown())).toBe(old.fingerprint);
  expect(await shown()).toBe(await shown());
});
