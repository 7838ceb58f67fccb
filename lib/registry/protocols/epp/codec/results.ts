import type { NamedElement } from "../../xml";
import { resultMessage } from "../errors/result-codes";
import { type Draft, group, one, optional } from "../schema/fields";
import type { Result, ResultDetail } from "../schema/messages";
import { namespaces } from "../schema/namespaces";
import * as v from "../schema/values";
import { completeElement } from "./extensions";
import type { Reader } from "./reader";
import { elementsIn, eppElement, newElement, textIn } from "./steps";
import type { Writer } from "./writer";

const head = group({
  code: one("@code", v.integer(1000, 2999)),
  message: one("msg", v.line()),
  language: optional("msg/@lang", v.language),
});
const reason = group({ reason: one("reason", v.line()), language: optional("reason/@lang", v.language) });
const ciraCode = v.integer(3000, 9999);

/** Undefined if it has no code. */
export function readResult(reader: Reader, element: NamedElement, path: string): Result | undefined {
  const result = reader.part(element, head, path);
  const details = elementsIn(element).filter(({ name }) => name === "value" || name === "extValue");
  reader.claim(details);
  const read = (detail: NamedElement): ResultDetail => {
    if (detail.name === "value") {
      reader.claim([detail], { whole: true });
      return readValue(detail);
    }
    const value = reader.child(detail, "value", { whole: true });
    return { ...(value && readValue(value)), ...reader.group(detail, reason, `${path}/extValue`) };
  };
  return result && { ...result, details: details.map(read) };
}

// The code is in EPP's namespace or in Fury's, depending on the session.
function readValue(value: NamedElement): ResultDetail {
  const elements = elementsIn(value);
  const coded = elements.find(({ name }) => name === "ciraCode");
  const code = coded && ciraCode.read(textIn(coded).trim());
  const others = elements.filter((element) => code === undefined || element !== coded);
  const text = textIn(value).trim();
  return {
    ...(code !== undefined && { ciraCode: code }),
    ...(others.length > 0 && { element: others.length === 1 ? others[0] : value }),
    ...(text && { text }),
  };
}

export function writeResult(
  writer: Writer,
  result: Draft<Omit<Result, "message">> & { message?: string },
  extensionUris: readonly string[] = [],
): NamedElement {
  const standard = resultMessage(result.code);
  if (!standard) writer.report("value", "response.code", "must be one of RFC 5730's result codes");
  const element = writer.group(
    eppElement("result"),
    head,
    { ...result, message: result.message ?? standard ?? "" },
    "response",
  );
  const namespace = [namespaces.fury21, namespaces.fury20].find((uri) => extensionUris.includes(uri)) ?? namespaces.epp;

  for (const [index, detail] of (result.details ?? []).entries()) {
    const path = `response.details[${index}]`;
    // A value must hold one element, and <undef/> is the custom when there is none to show.
    const shown =
      detail.ciraCode === undefined
        ? completeElement(detail.element ?? eppElement("undef"))
        : newElement({ namespace, name: "ciraCode" }, writer.text(ciraCode, detail.ciraCode, `${path}.ciraCode`));
    const value = eppElement(
      "value",
      shown,
      ...(detail.text ? [writer.text(v.passage, detail.text, `${path}.text`)] : []),
    );
    element.children.push(detail.reason ? writer.group(eppElement("extValue", value), reason, detail, path) : value);
  }
  return element;
}
