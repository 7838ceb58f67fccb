import { writeXml, type XmlElement, type XmlStyle } from "../../xml";
import { actions, isActionName } from "../schema/actions";
import {
  isRequestRoot,
  isResponseRoot,
  requestEnvelope,
  responseEnvelope,
  type SrsDocument,
} from "../schema/documents";
import { type DecodeOptions, decodeTree } from "./decode";
import { encodeElement, isRecord, restoreUnknown } from "./encode-element";
import { InvalidDocumentError, type Place, type Problem, report, within } from "./problems";

const styles = {
  /** As InternetNZ's client sent: one line of ASCII, which nothing on the way can re-encode and so break its signature. */
  request: { ascii: true },
  /** As the registry answered. */
  server: { declaration: true, doctype: "protocol.dtd", cdata: true },
  readable: { declaration: true, indent: true },
} satisfies Record<string, XmlStyle>;

export interface EncodeOptions {
  /** By default `request` for a request, and `server` for a response. */
  style?: keyof typeof styles;
}

/**
 * Writes a document, valid or not, so that whatever was decoded can be written again: `validateDocument` judges it.
 * It throws InvalidDocumentError for a value that has no XML form.
 */
export function encodeDocument(document: SrsDocument, options: EncodeOptions = {}): string {
  const problems: Problem[] = [];
  const root = toTree(document, problems);
  if (!root || problems.length > 0) throw new InvalidDocumentError(problems);
  return writeXml(root, styles[options.style ?? (isRequestRoot(root.name) ? "request" : "server")]);
}

/** Everything that the schema has against a document. It takes any value, such as parsed JSON. */
export function validateDocument(document: unknown, options?: DecodeOptions): Problem[] {
  const problems: Problem[] = [];
  const root = toTree(document, problems);
  return root && problems.length === 0 ? decodeTree(root, options).problems : problems;
}

function toTree(document: unknown, problems: Problem[]): XmlElement | undefined {
  const { Root, ...fields } = isRecord(document) ? document : { Root: undefined };
  if (isResponseRoot(Root)) return encodeElement(Root, fields, responseEnvelope.shape, { path: Root, problems }, 1);
  if (isRequestRoot(Root)) return requestTree(Root, fields, { path: Root, problems });
  report(
    { path: "", problems },
    "structure",
    'A document is an object whose Root is "NZSRSRequest" or "NZSRSResponse".',
  );
  return undefined;
}

function requestTree(name: string, fields: Record<string, unknown>, place: Place): XmlElement {
  const { Actions, $unknown, ...envelope } = fields;
  const root = encodeElement(name, envelope, requestEnvelope.shape, place, 1);
  if (!Array.isArray(Actions)) report(place, "structure", "Actions must be a list.", "Actions");
  for (const [actionIndex, action] of (Array.isArray(Actions) ? (Actions as unknown[]) : []).entries()) {
    const { Action, ...rest } = isRecord(action) ? action : { Action: undefined };
    if (isActionName(Action)) {
      const inner = { ...within(place, Action, actionIndex), actionIndex };
      root.children.push(encodeElement(Action, rest, actions[Action].shape, inner, 2));
    } else {
      const message =
        typeof Action === "string" ? `${Action} is not an SRS action.` : "it needs an Action, such as Whois.";
      report({ ...within(place, "Actions", actionIndex), actionIndex }, "structure", message, "Action");
    }
  }
  return restoreUnknown(root, $unknown, requestEnvelope.shape, place);
}
