import { SaxesParser } from "saxes";
import { expect, test } from "vitest";
import { type Corpus, openCorpus } from "../../../../../testing/corpus";
import { schemaFaults, schemaVerdicts } from "../../../../../testing/epp-schemas";
import { needs } from "../../../../../testing/tools";
import {
  decode,
  decodeCommand,
  decodeResponse,
  encodeCommand,
  encodeGreeting,
  encodeResponse,
  type EppDocument,
  privacyOf,
} from "..";

const filesIn = (corpus: Corpus, folder: string) =>
  corpus.documents(`epp/${folder}`).map((name) => ({ name, xml: corpus.text(name) }));

/** The mapping's examples. Those that show a zone as "..." get the whole zone of its section 2.5. */
function specExamples(corpus: Corpus) {
  const spec = corpus.text("../specs/epp-registry-mapping.txt").replace(/^(Gould, et al|Internet-Draft).*\n/gm, "");
  const zone =
    /^Example of a <registry:zone> element:\s*<registry:zone>\s*<registry:name>.*?name>(.*?)<\/registry:zone>\s*^3\. /ms.exec(
      spec,
    )![1]!;
  const lines = [...spec.matchAll(/^ *[CS]:(.*)/gm)].map(([, line]) => line!.trim());
  const documents = lines.join("\n").split(/(?=<\?xml)/);
  return documents.map((xml, index) => ({ name: `example ${index + 1}`, xml: xml.replace("...", () => zone) }));
}

const squeeze = (text: string) => text.replace(/\s+/g, " ").trim();

/** Every text and attribute, with its place, as another parser sees them. */
function valuesIn(xml: string) {
  const values: { place: string; value: string }[] = [];
  const path: string[] = [];
  const note = (step: string, text: string) =>
    squeeze(text) && values.push({ place: [...path, step].join("/"), value: squeeze(text) });
  const parser = new SaxesParser({ xmlns: true });
  parser.on("opentag", ({ uri, local, attributes }) => {
    path.push(`{${uri}}${local}`);
    for (const each of Object.values(attributes))
      if (!/xmlns|XMLSchema-instance/.test(each.uri)) note(`@${each.local}`, each.value);
  });
  parser.on("closetag", () => path.pop());
  parser.on("text", (text) => note("", text));
  parser.on("cdata", (text) => note("", text));
  parser.write(xml).close();
  return values;
}

const leaves = (value: unknown): string[] =>
  typeof value === "object" && value ? Object.values(value).flatMap(leaves) : [squeeze(String(value))];

const spellings: Record<string, string> = {
  ...{ "0": "false", "1": "true", y: "years", m: "months", d: "days", h: "hours" },
  ...{
    loc: "local",
    int: "international",
    intOptLoc: "internationalAndOptionalLocal",
    locOrInt: "either",
    hostObj: "objects",
  },
};

/** Each value must be in the result as often as it is in the document. */
function lostFrom(xml: string) {
  const found = leaves(decode(xml).document);
  const take = (value: string | undefined) => found.includes(value!) && found.splice(found.indexOf(value!), 1);
  // A fee-0.11 answer repeats its currency for each name.
  const values = valuesIn(xml).filter(
    ({ place, value }) => !(place.endsWith("0.11}currency/") && found.includes(value)),
  );
  return values.filter(({ value }) => !take(value) && !take(spellings[value]));
}

function encode(document: EppDocument) {
  if (document.kind === "command") return encodeCommand(document.command);
  if (document.kind === "greeting") return encodeGreeting(document.greeting);
  if (document.kind === "response") return encodeResponse(document.response);
  throw new Error("The corpus has no hello.");
}

test("every captured document, and every example in the mapping, decodes with its values intact", (context) => {
  const corpus = openCorpus(context);
  const all = [filesIn(corpus, "responses"), filesIn(corpus, "commands-fury"), specExamples(corpus)];
  expect(all.map(({ length }) => length)).toEqual([88, 3, 14]);
  expect(all.flat().flatMap(({ name, xml }) => lostFrom(xml).map((lost) => ({ name, ...lost })))).toEqual([]);
});

test("each valid one is written back valid, with every value in the same place", (context) => {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  const all = [...filesIn(corpus, "responses"), ...filesIn(corpus, "commands-fury"), ...specExamples(corpus)];
  const verdicts = schemaVerdicts(
    corpus,
    all.map(({ xml }) => xml),
  );
  const valid = all.filter(({ name }, index) => verdicts[index]!.length === 0 || name.startsWith("example"));
  expect(valid.length).toBeGreaterThan(70);
  const listed = (xml: string) =>
    valuesIn(xml).map(({ place, value }) => `${place} ${{ true: "1", false: "0" }[value] ?? value}`);
  // Only an attribute's default may be added.
  const withoutDefaults = (lines: string[]) =>
    lines.filter((line) => !/(fee-[\d.]+}cd\/@avail 1|@ip v4)$/.test(line)).sort();

  const written = valid.map(({ name, xml }) => {
    const { document, problems } = decode(xml);
    expect(problems, name).toEqual([]);
    const again = encode(document);
    expect(withoutDefaults(listed(again)), name).toEqual(withoutDefaults(listed(xml)));
    return again;
  });
  expect(schemaFaults(corpus, written)).toEqual([]);
});

test("whatever is in a namespace that we know is typed, not merely kept", (context) => {
  const corpus = openCorpus(context);
  const kept = [...filesIn(corpus, "responses"), ...specExamples(corpus)].flatMap(({ xml }) => {
    const { document } = decode(xml);
    return document.kind === "response" ? document.response.unknown : [];
  });
  const ours = kept.filter(({ namespace }) =>
    /ns:(epp:)?(epp|domain|contact|host|registry|secDNS|rgp|idn|fury|fee-(0.11|1.0))/.test(namespace),
  );
  // Fury's catalogue of properties and its registrant agreement, which .nz does not use.
  expect(ours.map(({ name }) => name)).toEqual(["response", "response"]);
  expect(kept.map(({ name }) => name)).toContain("contactDelData");
});

test("values have the meanings that their names give", (context) => {
  const corpus = openCorpus(context);
  const read = (name: string) => decodeResponse(corpus.text(`epp/responses/${name}.xml`)).response;
  const irs = read("nz-irs-pyepp-rewrapped/domain-info");
  expect(irs.data).toMatchObject({
    type: "domain:info",
    sponsor: "933",
    updatedBy: "CIRA_RAR_1",
    createdAt: "2023-02-23T21:56:22.713Z",
    expiresAt: "2024-02-23T21:56:22.713Z",
    statuses: [{ status: "inactive" }],
    nameServers: [],
  });
  expect(irs.extensions.dnssec?.dsRecords[1]).toMatchObject({
    keyTag: 17600,
    algorithm: 13,
    digestType: 2,
    digest: expect.stringMatching(/^024c/),
  });
  expect(read("nz-irs-pyepp-rewrapped/poll-request").queue).toMatchObject({
    count: 1,
    id: "27690316",
    message: "Contact inz-contact-1 has been deleted.",
  });

  const fury = read("net-dri/fury-ca-L130-domain-infData").extensions;
  expect([privacyOf(fury.fury?.properties), fury.graceEnd?.endsAt]).toEqual([true, "2018-11-03T19:22:29.273Z"]);
  const price = (command: string, amount: string) => ({
    command,
    period: { value: 1, unit: "years" },
    fees: [{ amount }],
  });
  expect(read("nomulus/domain_check_fee_premium_response_v11_restore").extensions.prices).toMatchObject({
    version: "0.11",
    currency: "USD",
    results: [{ name: "rich.example", commands: [price("restore", "17.00")] }],
  });
  expect(read("nomulus/domain_check_fee_response_stdv1").extensions.prices?.results[0]?.commands).toMatchObject([
    price("create", "13.00"),
  ]);

  const create = specExamples(corpus)
    .map(({ xml }) => decodeCommand(xml))
    .find((each) => each.kind === "command" && each.command.type === "zone:create");
  expect(create).toMatchObject({
    command: {
      zone: {
        name: "EXAMPLE",
        domain: { nameServers: { min: 0, max: 13 }, redemption: { redemptionPeriod: { value: 30, unit: "days" } } },
      },
    },
  });
});
