import fc from "fast-check";
import { expect, test } from "vitest";
import { openCorpus } from "../../../../../testing/corpus";
import { schemaFaults } from "../../../../../testing/epp-schemas";
import { needs } from "../../../../../testing/tools";
import {
  decodeCommand,
  decodeGreeting,
  decodeResponse,
  encodeCommand,
  encodeGreeting,
  encodeHello,
  encodeResponse,
} from "..";
import { commandExtensions, type Extension, responseExtensions } from "../schema/extensions";
import type { Field, Group, Type } from "../schema/fields";
import { commandLayouts, dataLayouts, transferOperations } from "../schema/messages";
import { greeting } from "../schema/session";
import type { Value } from "../schema/values";

// Each field draws on whichever of these its declaration accepts, so one that accepts too much is caught by xmllint.
const texts = [
  ...[
    "a",
    "NZ",
    "NZD",
    "en-NZ",
    "0110",
    "1E10",
    "00ff",
    "AQID",
    "P5D",
    "9204701-INZ",
    "+64.44721600",
    "22.00",
    "-0.50",
  ],
  ...[
    "Tāne Whārangi",
    `<a b="c">&'`,
    "]]>",
    "😀".repeat(16),
    ...[17, 33, 46, 65, 256].map((length) => "x".repeat(length)),
  ],
  ...[
    "2028-02-29",
    "2027-02-29",
    "2027-03-14T11:30:00.123Z",
    "2027-03-14T11:30:00+13:00",
    "14:00:00Z",
    "true",
    "false",
  ],
  ...["0", "1", "6", "7", "31", "32", "99", "100", "255", "256", "65535", "65536", "-1", "2147483648"],
];

function valueOf(type: Value<unknown>) {
  const fault = type.fault("\0 ".repeat(200)) ?? "";
  const words = fault.startsWith("must be one of") ? fault.split(/[ ,()]+/) : texts;
  return fc.constantFrom(...words.filter((text) => text && !type.fault(text)).map((text) => type.read(text)));
}

function fieldOf({ type, list, optional }: Field): fc.Arbitrary<unknown> {
  const item = type ? anyOf(type) : fc.constant(true);
  if (list) return fc.array(item, { minLength: list.min, maxLength: Math.min(list.max, 2) });
  return optional ? fc.option(item, { nil: undefined, freq: 3 }) : item;
}

const isThere = (value: unknown): boolean =>
  typeof value === "object" ? Object.values(value!).some(isThere) : value !== undefined;

function anyOf(type: Type<unknown>): fc.Arbitrary<unknown> {
  if (type.kind === "value") return valueOf(type);
  const fields = Object.entries(type.fields);
  const path = (field: Field) => field.steps.join("/");
  return fc
    .record(Object.fromEntries(fields.map(([key, field]) => [key, fieldOf(field)])), { noNullPrototype: true })
    .map((value) => {
      // The encoder leaves out an empty part, and an attribute of an element that is not there.
      for (const [key, field] of fields.filter(([, { optional }]) => optional)) {
        const owner = fields.find(([, other]) => path(field).startsWith(`${path(other)}/@`));
        if (!isThere(value[key]) || (owner && value[owner[0]] === undefined)) value[key] = undefined;
      }
      return value;
    })
    .filter((value) => !type.rule?.((key) => isThere(value[key])));
}

const samples = (type: Group<unknown>, numRuns = 12) => fc.sample(anyOf(type), { seed: 5730, numRuns }) as object[];

function extensionSamples({ key, type, tags, reshape }: Extension) {
  return samples(type)
    .filter(isThere)
    .map((wire) => ({ [key]: { ...tags, ...((reshape?.read(wire) ?? wire) as object) } }));
}

test("every kind of command, with each of its extensions, is valid and reads back the same", (context) => {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  const commands = Object.entries(commandLayouts).flatMap(([type, layout]) => {
    const plain = samples(layout.type).map((fields, index) => ({
      type,
      ...fields,
      ...(type.endsWith(":transfer") && { operation: transferOperations[index % 5] }),
      clientTransactionId: `ours-${index}`,
    }));
    return [
      ...plain,
      ...(commandExtensions[type] ?? []).flatMap(extensionSamples).map((extensions) => ({ ...plain[0], extensions })),
    ];
  });
  const documents = commands.map((command) => encodeCommand(command as never));
  expect(schemaFaults(corpus, [...documents, encodeHello()]).slice(0, 3)).toEqual([]);
  for (const [index, xml] of documents.entries()) {
    const decoded = decodeCommand(xml);
    const command: Record<string, unknown> = commands[index]!;
    // An update with nothing in it is given an empty change.
    const isBare = command.type === "domain:update" && xml.includes("<domain:chg/>");
    expect(decoded).toEqual({ kind: "command", command: isBare ? { ...command, change: {} } : command });
  }
});

test("every kind of response and greeting is valid and reads back the same", (context) => {
  needs(context, "xmllint");
  const corpus = openCorpus(context);
  const base = {
    code: 1000,
    message: "Done",
    details: [],
    extensions: {},
    unknown: [],
    serverTransactionId: "theirs-1",
  };
  const details = [
    { ciraCode: 6010, reason: "No <such> host" },
    { element: { namespace: "urn:x", name: "a", attributes: {}, children: ["b"] } },
  ];
  const responses = [
    ...Object.entries(dataLayouts).flatMap(([type, layout]) =>
      samples(layout.type).map((fields) => ({ ...base, data: { type, ...fields } })),
    ),
    ...responseExtensions.flatMap(extensionSamples).map((extensions) => ({ ...base, extensions })),
    { ...base, code: 1301, queue: { count: 2, id: "007", queuedAt: "2027-03-14T11:30:00Z", message: "One\ntwo" } },
    {
      ...base,
      code: 2303,
      details,
      otherResults: [{ code: 2306, message: "Also", details: [] }],
      clientTransactionId: "ours-1",
    },
  ];
  const documents = responses.map((response) => encodeResponse(response as never));
  const greetings = samples(greeting, 4);
  const written = greetings.map((each) => encodeGreeting(each as never));
  expect(schemaFaults(corpus, [...documents, ...written]).slice(0, 3)).toEqual([]);
  for (const [index, xml] of documents.entries())
    expect(decodeResponse(xml)).toEqual({ response: responses[index], problems: [] });
  for (const [index, xml] of written.entries()) {
    const { dataPolicy = expect.anything(), ...rest } = greetings[index] as Record<string, unknown>;
    expect(decodeGreeting(xml).greeting).toEqual({ ...rest, dataPolicy });
  }
});

test("any name that XML can hold reads back unchanged", () => {
  const names = fc.string({ unit: "grapheme", minLength: 1, maxLength: 20 }).map((name) => `a${name}z`);
  const property = fc.property(names, (name) => {
    const command = { type: "contact:update", id: "kea", change: { postalInfo: [{ form: "local", name }] } } as const;
    expect(decodeCommand(encodeCommand(command))).toEqual({ kind: "command", command });
  });
  fc.assert(property, { seed: 5733 });
});
