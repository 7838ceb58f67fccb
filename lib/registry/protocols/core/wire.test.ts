import { execFileSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { generateKey, readPrivateKey, verifyDetached } from "../pgp";
import { openCorpus } from "../../../../testing/corpus";
import { needs } from "../../../../testing/tools";
import * as core from "./index";

const seeded = { seed: 362, numRuns: 300 };
const made = await core.generateDsaKey({ name: "Registrar CORE-1", email: "core@registrar.example" });
const signingKey = await core.readSigningKey(made.privateKey);
const publicKeys = await core.readVerifyingKeys(made.publicKey);
const sample = core.Payload.of({ "request-type": "create contact", address: ["1 Quay", ".2"], note: " a\nb \\" });

const textOf = (letters: string, maxLength = 12) => fc.string({ unit: fc.constantFrom(...letters), maxLength });
const value = fc.oneof(
  textOf('ab: \t"-').map((text) => text.trim()),
  textOf("ab: \t\n\\-"),
  textOf('a "', 5).map((text) => `${text.repeat(400)}z`.trim()),
);
const payloads = fc
  .array(fc.tuple(fc.stringMatching(/^[!-9;-~]{1,3}$/), value))
  .map((pairs) => new core.Payload(pairs));

test("the whole grammar is read, with each of the three line ends", () => {
  const lines = [
    "Plain \t:  a: b  ",
    "",
    'doubled: ""quoted" word',
    'lone: ""',
    "long: one \\",
    " two\\",
    '"three',
    "late: \\",
    '"x',
    'block: " first \\',
    "",
    'last" ',
    "EMPTY:",
    "plain:again",
  ];
  for (const end of ["\n", "\r\n", "\r"]) {
    const payload = core.parsePayload(lines.join(end));
    expect(payload.pairs).toEqual([
      ["plain", "a: b"],
      ["doubled", '"quoted" word'],
      ["lone", '"'],
      ["long", 'one  two"three'],
      ["late", '"x'],
      ["block", " first \\\n\nlast"],
      ["empty", ""],
      ["plain", "again"],
    ]);
    expect(payload.all("PLAIN")).toEqual(["a: b", "again"]);
  }
});

test("what is not a payload, or cannot be carried, is refused with its cause", () => {
  expect(() => core.parsePayload("a: 1\nno colon")).toThrow("Line 2 does not begin with a key");
  expect(() => core.parsePayload('a: "open\nb: 2')).toThrow("Line 1 opens a quote that is never closed");
  expect(() => core.parsePayload('a: "x" y')).toThrow("text after its closing quote");
  expect(() => core.parsePayload("a: 1\r\ncity: Ōtaki")).toThrow("Line 2 has “Ō”. CORE carries only printable 7-bit");
  const write = (text: string) => () => core.writePayload(core.Payload.of({ lname: text }));
  expect(write("Tāne")).toThrow("The value of lname has “ā”");
  expect(write("a\rb")).toThrow("U+000D");
  expect(write('a"\nhandle: COCO-1')).toThrow("no form for a double quote");
  expect(() =>
    core.checkRequest(core.parsePayload("request-type: Delete  Host\ncity: x\nhandle: 1\nhandle: 2")),
  ).toThrow(/transaction-id is missing\. city is not a key of “delete host”\. There may be only 1 of handle/);
  expect([Object.keys(core.requests).length, Object.keys(core.notifications).length]).toEqual([19, 3]);
});

test("payloads, dates and amounts round-trip", () => {
  fc.assert(
    fc.property(payloads, fc.constantFrom("\r\n", "\n", "\r"), (payload, end) => {
      expect(core.parsePayload(core.writePayload(payload).replaceAll("\r\n", end))).toEqual(payload);
    }),
    seeded,
  );
  fc.assert(
    fc.property(fc.integer(), fc.nat(), (hundredths, seconds) => {
      expect(core.readUnits(core.writeUnits(hundredths))).toBe(hundredths);
      expect(core.readDate(core.writeDate(new Date(seconds * 1000)))).toEqual(new Date(seconds * 1000));
    }),
    seeded,
  );
  expect([core.readDate("20270230"), core.readUnits("1.005"), core.readUnits("")]).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
});

test("signed payloads come out of a stream whole, wherever it is cut", async () => {
  const split = (chunks: Buffer[]) => {
    const splitter = new core.MessageSplitter();
    return chunks.flatMap((chunk) => [...splitter.push(chunk)]).map(core.readMessage);
  };
  const streamOf = async (some: core.Payload[]) =>
    Buffer.from((await Promise.all(some.map((payload) => core.signMessage(payload, signingKey)))).join(""));

  const two = await streamOf([sample, sample]);
  for (let at = 0; at <= two.length; at++) {
    expect(split([two.subarray(0, at), two.subarray(at)]).map(({ payload }) => payload)).toEqual([sample, sample]);
  }
  await fc.assert(
    fc.asyncProperty(fc.array(payloads, { maxLength: 3 }), fc.integer({ min: 1, max: 90 }), async (some, size) => {
      const bytes = await streamOf(some);
      const messages = split(
        Array.from({ length: Math.ceil(bytes.length / size) }, (_, n) => bytes.subarray(n * size, (n + 1) * size)),
      );
      expect(messages.map(({ payload }) => payload)).toEqual(some);
      for (const message of messages) await core.verifyMessage(message, publicKeys);
    }),
    { ...seeded, numRuns: 30 },
  );

  expect(() => split([two.subarray(0, 200), Buffer.alloc(core.MAX_MESSAGE_BYTES, "x")])).toThrow("limited to 1 MB");
  expect(() => split([Buffer.alloc(9_000, "x")])).toThrow("limited to 8 KB");
  expect(() => split([Buffer.from("GET / HTTP/1.1\r\n\r\n")])).toThrow("not multipart/signed");
});

test("the specification's example is read", (context) => {
  const corpus = openCorpus(context);
  // The word processor that it came from indents with no-break spaces.
  const spec = corpus.text("../specs/core-srsp.txt").replaceAll("\u00a0", " ");
  const [text] = new core.MessageSplitter().push(
    Buffer.from(spec.slice(spec.indexOf("Content-Type: multipart/signed"))),
  );
  const { payload, signature } = core.readMessage(text!);
  expect(core.checkRequest(payload)).toBe("inquire registrar");
  expect(payload.pairs.map(([, each]) => each)).toEqual([
    "1.1",
    "4084.968850757",
    "CORE-326",
    "inquire registrar",
    "CORE-326",
  ]);
  expect(signature.trim()).toMatch(/^-----BEGIN PGP SIGNATURE-----.*=sPqi\s+-----END PGP SIGNATURE-----$/s);
});

test("DSA and SHA-1 are demanded here, and stay refused elsewhere", async () => {
  const text = await core.signMessage(sample, signingKey);
  const { signed, signature } = core.readMessage(text);
  await expect(verifyDetached(Buffer.from(signed), signature, publicKeys)).rejects.toMatchObject({ fault: "legacy" });
  await expect(readPrivateKey(made.privateKey)).rejects.toMatchObject({ fault: "legacy" });
  const changed = core.readMessage(text.replace("1 Quay", "2 Quay"));
  await expect(core.verifyMessage(changed, publicKeys)).rejects.toMatchObject({ fault: "mismatch" });
  const rsa = await generateKey({ name: "RSA", bits: 2048 });
  await expect(core.readSigningKey(rsa.privateKey)).rejects.toThrow("is not DSA of 1024 bits");
});

test("Python reads our MIME, gpg verifies what Python cut out, and we verify what gpg signs", async (context) => {
  needs(context, "gpg", "python3");
  const home = mkdtempSync(join(tmpdir(), "gpg-"));
  context.onTestFinished(() => {
    execFileSync("gpgconf", ["--homedir", home, "--kill", "all"]);
    rmSync(home, { recursive: true, force: true });
  });
  const run = (program: string, args: string[], input = "") =>
    execFileSync(program, args, { cwd: home, input, encoding: "latin1", stdio: "pipe" });
  const gpg = (args: string, input?: string) =>
    run(
      "gpg",
      ["--homedir", home, "--batch", "--passphrase", "", "--pinentry-mode", "loopback", ...args.split(" ")],
      input,
    );

  const script = `
import email, email.policy, json, sys
message = email.message_from_bytes(sys.stdin.buffer.read(), policy=email.policy.SMTP)
data, signature = message.iter_parts()
open("data", "wb").write(data.as_bytes())
open("data.asc", "wb").write(signature.get_payload(decode=True))
print(json.dumps([[part.get_content_type() for part in message.walk()], message.get_param("micalg"),
  message.get_param("protocol"), data.get_payload(), sum(len(part.defects) for part in message.walk())]))`;
  expect(JSON.parse(run("python3", ["-c", script], await core.signMessage(sample, signingKey)))).toEqual([
    ["multipart/signed", "text/x-srs-data", "application/pgp-signature"],
    "pgp-sha1",
    "application/pgp-signature",
    core.writePayload(sample),
    0,
  ]);
  gpg("--import", made.publicKey);
  // Algorithm 17 is DSA, and hash 2 is SHA-1.
  expect(gpg("--status-fd 1 --verify data.asc data")).toMatch(new RegExp(`VALIDSIG ${made.fingerprint} .* 17 2 00 `));

  gpg("--quick-generate-key registry@core.example dsa1024");
  const theirs = await core.readVerifyingKeys(gpg("--armor --export registry@core.example"));
  const part = "Content-Type: text/x-srs-data\n\nresponse-type: ack\n";
  writeFileSync(join(home, "part"), part);
  const signature = gpg("--armor --textmode --digest-algo SHA1 -u registry@core.example -o - --detach-sign part");
  const mail = `content-type: Multipart/Signed; boundary=b\n\npreamble\n--b\n${part}\n--b \nContent-Type: application/pgp-signature\n\n${signature}\n--b--\n`;
  expect(await core.verifyMessage(core.readMessage(mail), theirs)).toMatchObject({
    fingerprint: theirs[0]!.getFingerprint().toUpperCase(),
  });
  const fromGpg = await core.readSigningKey(gpg("--armor --export-secret-keys registry@core.example"));
  await core.verifyMessage(core.readMessage(await core.signMessage(sample, fromGpg)), theirs);
});
