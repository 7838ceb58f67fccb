import { parseXml, readText, type XmlElement, XmlError, type XmlLimits } from "../../xml";
import { actions, isActionName } from "../schema/actions";
import {
  currentVersion,
  isRequest,
  isRequestRoot,
  isResponseRoot,
  type RequestDocument,
  requestEnvelope,
  type ResponseDocument,
  responseEnvelope,
  type SrsDocument,
} from "../schema/documents";
import type { Unknown } from "../schema/fields";
import { contentOf, decodeElement, type Reading, withdrawnNote } from "./decode-element";
import { type Problem, report, within } from "./problems";

export interface DecodeOptions {
  /** Whether what 8.0 withdrew is valid. By default it is in a document that names an older version. */
  allowWithdrawn?: boolean;
  /** Less than any document is allowed. */
  limits?: XmlLimits;
}

/** The document's type is a promise only as far as `problems` is empty: a required field may be among them. */
export interface Decoding<Document extends SrsDocument = SrsDocument> {
  document: Document;
  problems: Problem[];
}

/** Reads a request or a response of any version. It throws XmlError only for what is not an SRS document at all. */
export function decodeDocument(xml: string | Uint8Array, options: DecodeOptions = {}): Decoding {
  return decodeTree(parseXml(typeof xml === "string" ? xml : readText(xml), options.limits), options);
}

export function decodeRequest(xml: string | Uint8Array, options?: DecodeOptions): Decoding<RequestDocument> {
  const { document, problems } = decodeDocument(xml, options);
  if (!isRequest(document)) throw new XmlError(`This is an ${document.Root}, not a request.`);
  return { document, problems };
}

export function decodeResponse(xml: string | Uint8Array, options?: DecodeOptions): Decoding<ResponseDocument> {
  const { document, problems } = decodeDocument(xml, options);
  if (isRequest(document)) throw new XmlError(`This is an ${document.Root}, not a response.`);
  return { document, problems };
}

export function decodeTree(root: XmlElement, options: DecodeOptions = {}): Decoding {
  const isCurrent = Number(root.attributes.VerMajor) >= Number(currentVersion.VerMajor);
  const reading: Reading = { path: root.name, problems: [], allowWithdrawn: options.allowWithdrawn ?? !isCurrent };
  if (isRequestRoot(root.name)) return { document: readRequest(root, reading), problems: reading.problems };
  if (!isResponseRoot(root.name)) {
    throw new XmlError(`The root element is ${root.name}. An SRS document has NZSRSRequest or NZSRSResponse.`);
  }
  const fields = decodeElement(root, responseEnvelope.shape, { ...reading, isRoot: true });
  if (!fields.Response && !fields.Error) report(reading, "structure", "it holds no Response and no Error.");
  return { document: { Root: root.name, ...fields } as ResponseDocument, problems: reading.problems };
}

function readRequest(root: XmlElement, reading: Reading): RequestDocument {
  const envelope = decodeElement({ ...root, children: [] }, requestEnvelope.shape, reading);
  const decoded: unknown[] = [];
  const strays: NonNullable<Unknown["children"]> = [];
  contentOf(root).forEach((node, at) => {
    if (typeof node === "string" || !isActionName(node.name)) {
      const name = typeof node === "string" ? undefined : node.name;
      report(reading, "structure", name ? `${name} is not an SRS action.` : `${root.name} cannot hold text.`, name);
      strays.push({ at, node });
      return;
    }
    const inner = { ...reading, ...within(reading, node.name, decoded.length), actionIndex: decoded.length };
    const { shape, withdrawn } = actions[node.name];
    if (withdrawn && !reading.allowWithdrawn) report(inner, "structure", `${node.name} ${withdrawnNote}.`, node.name);
    decoded.push({ Action: node.name, ...decodeElement(node, shape, inner) });
  });
  if (decoded.length + strays.length === 0) report(reading, "structure", "it holds no action.");
  if (strays.length > 0) envelope.$unknown = { ...envelope.$unknown, children: strays };
  return { Root: root.name, ...envelope, Actions: decoded } as RequestDocument;
}
