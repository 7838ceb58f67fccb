import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import fc from "fast-check";
import { expect, onTestFinished, test } from "vitest";
import { type Corpus, openCorpus } from "../../../../../testing/corpus";
import { needs } from "../../../../../testing/tools";
import {
  actionNames,
  centsToDollars,
  currentVersion,
  decodeDocument,
  encodeDocument,
  type SrsDocument,
  toTimestamp,
  validateDocument,
} from "..";
import { actions } from "../schema/actions";
import { responseEnvelope } from "../schema/documents";
import { type ChildShape, type ElementShape, type Field, isChild } from "../schema/fields";
import { response } from "../schema/responses";

const DTD = "srs/protocol-8.0.dtd";
const captured = (corpus: Corpus) => corpus.documents("srs").map((name) => ({ name, bytes: corpus.bytes(name) }));
const xmllint = (args: string[], input?: string | Buffer) =>
  spawnSync("xmllint", ["--nonet", "--nowarning", ...args], { input, encoding: "utf8" });

function canonical(xml: string | Buffer) {
  const { status, stdout } = xmllint(["--c14n", "-"], xml);
  expect(status).toBe(0);
  return stdout
    .replace(/<!--.*?-->/gs, "")
    .replace(/>\s+</g, "><")
    .trim();
}

test("every real document passes through JSON with nothing lost", (context) => {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  expect(captured(corpus).length).toBeGreaterThanOrEqual(146);
  for (const { name, bytes } of captured(corpus)) {
    const document = JSON.parse(JSON.stringify(decodeDocument(bytes).document));
    expect(JSON.stringify(document), name).not.toContain("$unknown");
    expect(canonical(encodeDocument(document)), name).toBe(canonical(bytes));
    expect(decodeDocument(encodeDocument(document, { style: "readable" })).document, name).toEqual(document);
  }
});

test("we and xmllint agree on which real documents break the 8.0 DTD", (context) => {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  const theirs = captured(corpus).filter(
    ({ bytes }) => xmllint(["--noout", "--dtdvalid", corpus.path(DTD), "-"], bytes).status !== 0,
  );
  const ours = captured(corpus).filter(({ bytes }) =>
    decodeDocument(bytes, { allowWithdrawn: false }).problems.some(({ kind }) => kind === "structure"),
  );
  expect(theirs.length).toBeGreaterThan(0);
  expect(ours.map(({ name }) => name)).toEqual(theirs.map(({ name }) => name));
});

test("the schema has every attribute, child and enumerated value that the DTD gives each element", (context) => {
  const corpus = openCorpus(context);
  let text = corpus.text(DTD).replace(/<!--.*?-->/gs, "");
  const entities = new Map([...text.matchAll(/<!ENTITY % (\w+) "([^"]*)"/g)].map(([, name, value]) => [name, value]));
  while (/%\w+;/.test(text)) text = text.replace(/%(\w+);/g, (_, name) => entities.get(name)!);
  const declared = (kind: string, name: string) => new RegExp(`<!${kind} ${name}\\s([^>]*)>`).exec(text)?.[1] ?? "";

  const seen = new Set<string>();
  const compare = (name: string, shape: ChildShape) => {
    if (seen.has(name)) return;
    seen.add(name);
    if (shape.kind === "text") return expect(declared("ELEMENT", name), name).toBe("(#PCDATA)");
    const fields = Object.entries(shape.fields).filter(([, field]) => !field.withdrawn);
    const attributes = [...declared("ATTLIST", name).matchAll(/(\w+) (?:CDATA|\(([^)]*)\)) (\S+)/g)].map(
      ([, key, values, use]) => [key, use === "#REQUIRED", values?.match(/[\w-]+/g)?.sort()],
    );
    const valuesOf = ({ shape }: Field) =>
      shape.kind === "boolean" ? ["0", "1"] : shape.kind === "enumeration" ? [...shape.values].sort() : undefined;
    const ours = fields
      .filter(([, field]) => !isChild(field.shape))
      .map(([key, field]) => [key, !!field.demanded, valuesOf(field)]);
    expect(ours.sort(), name).toEqual(attributes.sort());

    const children = fields.flatMap(([key, field]) =>
      isChild(field.shape) ? [{ key, field, shape: field.shape }] : [],
    );
    const model = declared("ELEMENT", name)
      .replace("EMPTY", "")
      .replace(/^\((\w+)\)([?*+])$/, "$1$2");
    if (model.includes("|")) expect(children.map(({ key }) => key).sort(), name).toEqual(model.match(/\w+/g)!.sort());
    else {
      const mark = ({ repeats, demanded }: Field) => (repeats ? (demanded ? "+" : "*") : demanded ? "" : "?");
      expect(
        children.map(({ key, field }) => key + mark(field)),
        name,
      ).toEqual(model.match(/\w+[?*+]?/g) ?? []);
    }
    for (const child of children) compare(child.key, child.shape);
  };

  const current = actionNames.filter((name) => !actions[name].withdrawn);
  expect([...current].sort()).toEqual(declared("ELEMENT", "NZSRSRequest").match(/\w+/g)!.sort());
  for (const name of current) compare(name, actions[name].shape);
  compare("NZSRSResponse", responseEnvelope.shape);
  const unseen = [...text.matchAll(/<!ELEMENT (\w+)/g)].map(([, name]) => name!).filter((name) => !seen.has(name));
  expect(unseen).toEqual(["NZSRSRequest", "SRSRequest", "SRSResponse", "RunDate"]);
});

const anyText = fc.string({ unit: fc.constantFrom(..."ab0 <>&\"'\n\r\tā🥝", "]]>"), maxLength: 6 });
const anyTimestamp = fc
  .date({ min: new Date("1990-01-01Z"), max: new Date("2090-01-01Z"), noInvalidDate: true })
  .map(toTimestamp);

function anyValue(shape: Field["shape"], depth: number): fc.Arbitrary<unknown> {
  if (shape.kind === "element") return anyElement(shape, depth + 1);
  if (shape.kind === "boolean") return fc.boolean();
  if (shape.kind === "integer") return fc.integer({ min: shape.signed ? -999 : 0, max: 999 });
  if (shape.kind === "enumeration") return fc.constantFrom(...shape.values);
  return shape.kind === "string" && shape.format ? fc.integer().map(centsToDollars) : anyText;
}

function anyElement(shape: ElementShape, depth = 0, chosen: readonly string[] = []): fc.Arbitrary<object> {
  const excluded = shape.alternatives?.flat().filter((name) => !chosen.includes(name)) ?? [];
  const fields = Object.entries(shape.fields).filter(([name, field]) => !field.withdrawn && !excluded.includes(name));
  const model = fields.map(([name, field]) => {
    const one = anyValue(field.shape, depth);
    return [name, field.repeats ? fc.array(one, { minLength: 1, maxLength: 2 }) : one];
  });
  const requiredKeys = fields.filter(([name, field]) => field.demanded || chosen.includes(name)).map(([name]) => name);
  const record = fc.record(Object.fromEntries(model), { requiredKeys, noNullPrototype: true }) as fc.Arbitrary<object>;
  return shape.isTimestamp ? fc.tuple(record, anyTimestamp).map(([rest, when]) => ({ ...rest, ...when })) : record;
}

test("whatever we compose, for every action and every kind of response, is valid by xmllint and reads back", (context) => {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  const sample = (shape: ElementShape, chosen?: readonly string[]) =>
    fc.sample(anyElement(shape, 0, chosen), { seed: 8, numRuns: 20 });
  const requests = actionNames
    .filter((name) => !actions[name].withdrawn)
    .map((Action, index) => ({
      Root: index % 2 ? "SRSRequest" : "NZSRSRequest",
      Actions: sample(actions[Action].shape).map((fields) => ({ Action, ...fields })),
    }));
  const replies = response.shape.alternatives!.map((chosen, index) => ({
    Root: index % 2 ? "SRSResponse" : "NZSRSResponse",
    Response: sample(response.shape, chosen),
  }));

  const scratch = mkdtempSync(join(tmpdir(), "srs-"));
  onTestFinished(() => rmSync(scratch, { recursive: true }));
  const files = [...requests, ...replies].map((body, index) => {
    const document = { ...currentVersion, ...body } as SrsDocument;
    const xml = encodeDocument(document);
    expect(validateDocument(document)).toEqual([]);
    expect(decodeDocument(xml)).toEqual({ document, problems: [] });
    writeFileSync(join(scratch, `${index}.xml`), xml);
    return join(scratch, `${index}.xml`);
  });
  const { status, stderr } = xmllint(["--noout", "--dtdvalid", corpus.path(DTD), ...files]);
  expect(status, stderr).toBe(0);
});
