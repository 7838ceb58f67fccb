import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, onTestFinished, test, type TestContext } from "vitest";
import { needs } from "../../../../testing/tools";
import { describeKey, generateKey, readPrivateKey, readPublicKeys, signDetached, verifyDetached } from ".";

const bytes = Buffer.from('<Whois DomainName="kōwhai.nz"/>\r\n \n');

function keyring(context: TestContext) {
  needs(context, "gpg");
  const home = mkdtempSync(join(tmpdir(), "gpg-"));
  onTestFinished(() => {
    spawnSync("gpgconf", ["--homedir", home, "--kill", "all"]);
    rmSync(home, { recursive: true, force: true });
  });
  const gpg = (args: string[], input?: string | Buffer, passphrase = "") => {
    const common = ["--homedir", home, "--batch", "--pinentry-mode", "loopback", "--passphrase", passphrase];
    const result = spawnSync("gpg", [...common, ...args], { input });
    if (result.status !== 0) throw new Error(result.stderr.toString());
    return result.stdout;
  };
  return {
    home,
    gpg,
    make(
      name: string,
      { algorithm = "rsa2048", usage = "sign", expiry = "never", passphrase = "", extra = [] as string[] } = {},
    ) {
      const status = gpg(
        [...extra, "--status-fd", "1", "--quick-generate-key", name, algorithm, usage, expiry],
        "",
        passphrase,
      );
      return /KEY_CREATED \w (\w+)/.exec(status.toString())![1]!;
    },
    sign: (id: string, ...extra: string[]) => gpg([...extra, "-u", id, "--armor", "--detach-sign"], bytes).toString(),
    publicKeys: (...ids: string[]) => readPublicKeys(gpg(["--armor", "--export", ...ids])),
    verify(signature: string, signedBytes = bytes) {
      writeFileSync(join(home, "s.asc"), signature);
      return gpg(["--status-fd", "1", "--verify", join(home, "s.asc"), "-"], signedBytes).toString();
    },
  };
}

describe("with gpg", () => {
  test("each verifies the other, over exact bytes, with armoured or binary keys", async (context) => {
    const ring = keyring(context);
    const id = ring.make("Kea Domains <srs@example.nz>");
    for (const form of [["--armor"], []]) {
      const ours = await signDetached(bytes, await readPrivateKey(ring.gpg([...form, "--export-secret-keys", id])));
      expect(ring.verify(ours)).toMatch(new RegExp(`VALIDSIG ${id} .* 4 0 1 \\d+ 00 `));
      expect(() => ring.verify(ours, Buffer.from(bytes.toString().replace("\r", "")))).toThrow(/BAD/);

      const keys = await readPublicKeys(ring.gpg([...form, "--export", id]));
      expect(await verifyDetached(bytes, ring.sign(id), keys)).toMatchObject({ fingerprint: id });
      expect(await verifyDetached(bytes, ring.sign(id).replaceAll("\n", "\r\n"), keys)).toMatchObject({
        fingerprint: id,
      });
      await expect(verifyDetached(bytes.subarray(1), ring.sign(id), keys)).rejects.toMatchObject({ fault: "mismatch" });
    }
  });

  test("gpg takes a key that we generate", async (context) => {
    const ring = keyring(context);
    const made = await generateKey({ name: "Kea Domains", bits: 2048 });
    ring.gpg(["--import"], made.publicKey);
    expect(ring.verify(await signDetached(bytes, await readPrivateKey(made.privateKey)))).toContain(
      `VALIDSIG ${made.fingerprint}`,
    );
  });

  test("a locked signing subkey works, even with the primary key left behind", async (context) => {
    const ring = keyring(context);
    const passphrase = "tūī song";
    const id = ring.make("Locked", { usage: "cert", passphrase });
    ring.gpg(["--quick-add-key", id, "rsa2048", "sign"], "", passphrase);
    for (const command of ["--export-secret-keys", "--export-secret-subkeys"]) {
      const file = ring.gpg(["--armor", command, id], "", passphrase);
      await expect(readPrivateKey(file)).rejects.toMatchObject({ fault: "passphrase-needed" });
      await expect(readPrivateKey(file, { passphrase: "no" })).rejects.toMatchObject({ fault: "passphrase-wrong" });
      const stored = (await readPrivateKey(file, { passphrase })).armor();
      expect(ring.verify(await signDetached(bytes, await readPrivateKey(stored)))).toMatch(
        new RegExp(`VALIDSIG (?!${id}).* ${id}`),
      );
    }
    const theirs = ring.gpg(["-u", id, "--armor", "--detach-sign"], bytes, passphrase).toString();
    expect(await verifyDetached(bytes, theirs, await ring.publicKeys(id))).toMatchObject({ fingerprint: id });
  });

  test("several keys are read from one block or from many", async (context) => {
    const ring = keyring(context);
    const ids = [ring.make("Old"), ring.make("New", { algorithm: "ed25519" })];
    const blocks = ids.map((id) => ring.gpg(["--armor", "--export", id])).join("\nAnd the next:\n");
    for (const keys of [await ring.publicKeys(...ids), await readPublicKeys(blocks)]) {
      for (const id of ids) expect(await verifyDetached(bytes, ring.sign(id), keys)).toMatchObject({ fingerprint: id });
    }
    await expect(verifyDetached(bytes, ring.sign(ids[0]!), await ring.publicKeys(ids[1]!))).rejects.toMatchObject({
      fault: "unknown-key",
    });
    await expect(readPrivateKey(ring.gpg(["--export-secret-keys"]))).rejects.toThrow(/2 private keys/);
  });

  test("an expired key is named, even when its signature is dated before the expiry", async (context) => {
    const ring = keyring(context);
    const past = ["--faked-system-time", "20200101T000000!"];
    const id = ring.make("Expired", { expiry: "1y", extra: past });
    const keys = await ring.publicKeys(id);
    await expect(verifyDetached(bytes, ring.sign(id, ...past), keys)).rejects.toThrow(`The key ${id} has expired.`);
    await expect(readPrivateKey(ring.gpg(["--export-secret-keys", id]))).rejects.toMatchObject({ fault: "expired" });
    expect(await describeKey(keys[0]!)).toEqual({
      fingerprint: id,
      userId: "Expired",
      algorithm: "RSA 2048",
      createdAt: new Date("2020-01-01Z"),
      expiresAt: new Date("2020-12-31Z"),
      status: "expired",
    });
  });

  test("an expired signing subkey is named", async (context) => {
    const ring = keyring(context);
    const past = ["--faked-system-time", "20200101T000000!"];
    const id = ring.make("Subkey", { usage: "cert", extra: past });
    ring.gpg([...past, "--quick-add-key", id, "rsa2048", "sign", "1y"]);
    await expect(verifyDetached(bytes, ring.sign(id, ...past), await ring.publicKeys(id))).rejects.toMatchObject({
      fault: "expired",
    });
    await expect(readPrivateKey(ring.gpg(["--export-secret-keys", id]))).rejects.toMatchObject({ fault: "expired" });
  });

  test("a revoked key is named, even beside an older copy of itself", async (context) => {
    const ring = keyring(context);
    const id = ring.make("Revoked");
    const [signature, before] = [ring.sign(id), ring.gpg(["--armor", "--export", id])];
    ring.gpg(
      ["--import"],
      readFileSync(join(ring.home, "openpgp-revocs.d", `${id}.rev`), "utf8").replace(":-----", "-----"),
    );
    const keys = await readPublicKeys([before, ring.gpg(["--export", id])]);
    await expect(verifyDetached(bytes, signature, keys)).rejects.toThrow(`The key ${id} has been revoked.`);
    await expect(readPrivateKey(ring.gpg(["--export-secret-keys", id]))).rejects.toMatchObject({ fault: "revoked" });
  });

  test("SHA-1 and DSA need the legacy option", async (context) => {
    const ring = keyring(context);
    const [rsa, dsa] = [ring.make("RSA"), ring.make("DSA", { algorithm: "dsa1024" })];
    const keys = await ring.publicKeys();
    for (const signature of [ring.sign(rsa, "--digest-algo", "SHA1"), ring.sign(dsa)]) {
      await expect(verifyDetached(bytes, signature, keys)).rejects.toMatchObject({ fault: "legacy" });
      await expect(verifyDetached(bytes, signature, keys, { allowLegacy: true })).resolves.toBeDefined();
    }
    const file = ring.gpg(["--export-secret-keys", dsa]);
    await expect(readPrivateKey(file)).rejects.toMatchObject({ fault: "legacy" });
    const legacy = { allowLegacy: true };
    expect(ring.verify(await signDetached(bytes, await readPrivateKey(file, legacy), legacy))).toContain(
      `VALIDSIG ${dsa}`,
    );
  });
});

const made = await generateKey({ name: "Registry", bits: 2048 });

test("a signer's clock may run a few minutes fast, and no more", async () => {
  const [key, keys] = [await readPrivateKey(made.privateKey), await readPublicKeys(made.publicKey)];
  const ahead = (minutes: number) => signDetached(bytes, key, { now: new Date(Date.now() + minutes * 60_000) });
  await expect(verifyDetached(bytes, await ahead(4), keys)).resolves.toBeDefined();
  await expect(verifyDetached(bytes, await ahead(60), keys)).rejects.toMatchObject({ fault: "future" });
  await expect(verifyDetached(bytes, "not stored", keys)).rejects.toMatchObject({ fault: "unreadable" });
});

test.each([
  ["indented, with CRLF", made.publicKey.replace(/^/gm, "  ").replaceAll("\n", "\r\n")],
  ["with a byte-order mark", Buffer.from(`\ufeff${made.publicKey}`)],
  ["with no-break spaces", Buffer.from(made.publicKey.replaceAll(" ", "\u00a0"))],
  ["as UTF-16", Buffer.from(`\ufeff${made.publicKey}`, "utf16le")],
])("a key file %s reads the same", async (_, file) => {
  expect((await describeKey((await readPublicKeys(file))[0]!)).fingerprint).toBe(made.fingerprint);
});

test("the wrong file is named for what it is", async () => {
  await expect(readPrivateKey(made.publicKey)).rejects.toThrow(/is a public key/);
  await expect(readPublicKeys(made.publicKey.slice(0, 300))).rejects.toThrow(/cut short/);
  await expect(readPublicKeys(Buffer.from("hello"))).rejects.toThrow(/No whole OpenPGP key/);
});
