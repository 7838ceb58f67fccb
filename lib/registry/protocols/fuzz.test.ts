import { expect, test } from "vitest";
import { type Corpus, openCorpus } from "../../../testing/corpus";
import { fuzz } from "../../../testing/fuzz";
import { registry } from "../../../testing/srs-peer";
import * as core from "./core";
import * as epp from "./epp";
import * as srs from "./srs";
import { parseXml, readText, resolveNamespaces, writeXml, XmlError } from "./xml";

const captured = (corpus: Corpus, folder: string) => corpus.documents(folder).map(corpus.bytes);

test("XML that is read is written back to the same tree", async (context) => {
  const corpus = openCorpus(context);
  await fuzz({
    samples: [...captured(corpus, "srs"), ...captured(corpus, "epp")],
    runs: 1_000,
    clean: [XmlError],
    read(bytes) {
      const tree = parseXml(readText(bytes));
      expect(JSON.stringify(parseXml(writeXml(tree)))).toBe(JSON.stringify(tree));
      resolveNamespaces(tree);
    },
  });
});

test("SRS documents", async (context) => {
  const corpus = openCorpus(context);
  await fuzz({
    samples: captured(corpus, "srs"),
    runs: 1_500,
    clean: [XmlError, srs.InvalidDocumentError],
    read(bytes) {
      srs.hideSecrets(bytes.toString());
      srs.encodeDocument(srs.decodeDocument(bytes).document);
    },
  });
});

test("EPP documents, as a client and as a server reads them", async (context) => {
  const corpus = openCorpus(context);
  const commands = [
    { type: "domain:renew", name: "kea.nz", currentExpiry: "2027-03-14", period: { value: 1, unit: "years" } },
    { type: "domain:update", name: "kea.nz", add: { nameServers: ["ns1.kea.nz"] }, change: { authCode: "a1b2c3d4" } },
    { type: "domain:transfer", operation: "request", name: "kea.nz", authCode: "a1b2c3d4" },
    { type: "poll:ack", messageId: "12" },
    { type: "zone:list" },
  ].map((command) => epp.encodeCommand(command as epp.CommandDraft));
  await fuzz({
    samples: [...captured(corpus, "epp"), ...commands, ...commands, ...commands],
    runs: 1_500,
    clean: [XmlError, epp.InvalidDocumentError],
    read(bytes) {
      const xml = epp.frameText(bytes);
      epp.hideSecrets(xml, xml);
      epp.decodeCommand(xml);
      const { document } = epp.decode(xml);
      if (document.kind === "response") epp.describeResult(document.response, xml);
      if (document.kind === "greeting") epp.chooseSession(document.greeting);
    },
  });
});

test("EPP frames hold every byte that came, however the stream is cut", () =>
  fuzz({
    samples: [Buffer.concat(["<epp/>", "<epp>whānau</epp>", "x".repeat(300)].map(epp.encodeFrame))],
    runs: 500,
    clean: [epp.FrameError],
    read(bytes) {
      const reader = new epp.FrameReader();
      const cut = (bytes.length * 7) % 31;
      const frames = [bytes.subarray(0, cut), bytes.subarray(cut)].flatMap((chunk) => reader.push(chunk));
      const whole = Buffer.concat(frames.map(epp.encodeFrame));
      expect(whole.equals(reader.isMidFrame ? bytes.subarray(0, whole.length) : bytes)).toBe(true);
    },
  }));

test("no change to a signed SRS form makes another document pass", async () => {
  const xml = Buffer.from('<NZSRSResponse VerMajor="8" VerMinor="0" RegistrarId="90"/>');
  const signature = await srs.signDetached(xml, registry.key);
  const verify = async (bytes: Buffer, armoured: string) => {
    await srs.verifyDetached(bytes, armoured, registry.keys);
    expect(bytes).toEqual(xml);
  };
  await fuzz({
    samples: [srs.encodeForm({ r: xml, s: signature })],
    runs: 300,
    clean: [srs.FormError, srs.PgpError],
    read(bytes) {
      const form = srs.decodeForm(bytes);
      return verify(form.get("r") ?? Buffer.alloc(0), form.get("s")?.toString() ?? "");
    },
  });
  const packet = Buffer.from(signature.replace(/^(-----|=).*/gm, ""), "base64");
  const read = (packets: Buffer) =>
    verify(xml, `-----BEGIN PGP SIGNATURE-----\n\n${packets.toString("base64")}\n-----END PGP SIGNATURE-----\n`);
  await fuzz({ samples: [packet], runs: 300, clean: [srs.PgpError], read });
  const ofVersion7 = Buffer.from(packet).fill(7, 3, 4);
  await expect(read(ofVersion7)).rejects.toMatchObject({ name: "PgpError", fault: "unreadable" });
  await read(Buffer.concat([ofVersion7, packet]));
});

test("PGP keys, armoured and binary", async () => {
  const { privateKey, publicKey } = registry.armoured;
  await fuzz({
    samples: [publicKey, Buffer.from(registry.keys[0]!.write())],
    runs: 200,
    clean: [srs.PgpError],
    read: async (bytes) => Promise.all((await srs.readPublicKeys(bytes)).map((key) => srs.describeKey(key))),
  });
  await fuzz({
    samples: [privateKey, Buffer.from(registry.key.write())],
    runs: 100,
    clean: [srs.PgpError],
    read: async (bytes) => srs.signDetached(bytes, await srs.readPrivateKey(bytes)),
  });
});

test("CORE's payloads, and its signed messages as TCP carries them", async () => {
  const fields = {
    "request-type": "create contact",
    "payload-version": "1.1",
    address: ["1 Quay", '"Kea'],
    note: " a\nb \\",
  };
  const payload = core.Payload.of(fields);
  await fuzz({
    samples: [core.writePayload(payload)],
    runs: 1_000,
    clean: [core.InvalidMessageError],
    read(bytes) {
      const read = core.parsePayload(bytes.toString("latin1"));
      expect(core.parsePayload(core.writePayload(read))).toEqual(read);
      if (read.pairs.length % 2 === 0) core.checkRequest(read);
    },
  });
  const made = await core.generateDsaKey({ name: "Registrar CORE-1" });
  const keys = await core.readVerifyingKeys(made.publicKey);
  await fuzz({
    samples: [await core.signMessage(payload, await core.readSigningKey(made.privateKey))],
    runs: 300,
    clean: [core.InvalidMessageError, core.PgpError],
    async read(bytes) {
      for (const text of new core.MessageSplitter().push(bytes)) {
        const message = core.readMessage(text);
        await core.verifyMessage(message, keys);
        expect(message.payload).toEqual(payload);
      }
    },
  });
});
