import { responseExtensions } from "../schema/extensions";
import { group, one, optional } from "../schema/fields";
import { dataLayouts, type EppResponse, type ResponseData, type ResponseDraft } from "../schema/messages";
import { queue } from "../schema/session";
import { transactionId } from "../schema/values";
import { keptIn, readExtensions, writeExtensions } from "./extensions";
import {
  type DecodeOptions,
  type EncodeOptions,
  findLayout,
  notEpp,
  openDocument,
  type Opened,
  readLayout,
  writeDocument,
  writeLayout,
} from "./layouts";
import type { Problem } from "./problems";
import { readResult, writeResult } from "./results";
import { elementsIn, eppElement } from "./steps";
import { Writer } from "./writer";

const queueField = optional("msgQ", queue);
const ids = group({
  clientTransactionId: optional("trID/clTRID", transactionId),
  serverTransactionId: one("trID/svTRID", transactionId),
});

/** Given the session's `extensionUris`, it leaves out the extensions that the client did not ask for. */
export function encodeResponse(response: ResponseDraft, options: EncodeOptions = {}): string {
  const writer = new Writer();
  const results = [response, ...(response.otherResults ?? [])];
  const body = eppElement("response", ...results.map((result) => writeResult(writer, result, options.extensionUris)));
  writer.field(body, queueField, response.queue, "response.queue");

  const data = keptIn("resData", response);
  if (response.data && Object.hasOwn(dataLayouts, response.data.type)) {
    data.unshift(writeLayout(writer, dataLayouts[response.data.type], response.data, "response.data"));
  } else if (response.data) writer.report("value", "response.data.type", "is not a kind of data");
  if (data.length > 0) body.children.push(eppElement("resData", ...data));

  const rules = { known: responseExtensions, agreed: options.extensionUris, unagreed: "omit" } as const;
  body.children.push(...writeExtensions(writer, response, rules, "response"));
  return writeDocument(writer, writer.group(body, ids, response, "response"), options);
}

/** Lenient: what breaks the XSDs is listed in `problems`. It throws only if there is no result code to be had. */
export function decodeResponse(xml: string, options?: DecodeOptions): { response: EppResponse; problems: Problem[] } {
  const opened = openDocument(xml, options);
  if (opened.body.name !== "response") throw notEpp(`This is a ${opened.body.name}, not a response.`);
  return { response: readResponse(opened), problems: opened.reader.problems };
}

export function readResponse({ reader, root, body }: Opened): EppResponse {
  const path = "epp/response";
  const elements = elementsIn(body).filter(({ name }) => name === "result");
  reader.claim(elements);
  const [result, ...others] = elements.map((element) => readResult(reader, element, `${path}/result`));
  if (!result) throw notEpp("The response has no result code.");
  const otherResults = others.filter((other) => other !== undefined);

  const queueElement = reader.child(body, "msgQ");
  const waiting = queueElement && reader.part(queueElement, queue, `${path}/msgQ`);
  let data: object | undefined;
  for (const element of elementsIn(reader.child(body, "resData", { open: true }))) {
    const layout = data ? undefined : findLayout(dataLayouts, element);
    if (layout) data = readLayout(reader, layout, element, `${path}/resData/${element.name}`);
  }
  return {
    ...result,
    ...(otherResults.length > 0 && { otherResults }),
    ...(waiting && { queue: waiting }),
    ...(data && { data: data as ResponseData }),
    extensions: readExtensions(reader, body, responseExtensions, path),
    ...reader.group(body, ids, path),
    unknown: reader.finish(root),
  };
}
