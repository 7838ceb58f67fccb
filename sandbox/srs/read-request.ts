import {
  currentVersion,
  decodeForm,
  decodeRequest,
  type Decoding,
  describeProblem,
  FormError,
  formMediaType,
  PgpError,
  type Problem,
  type PublicKey,
  readPublicKeys,
  type RequestDocument,
  verifyDetached,
  XmlError,
} from "@/lib/registry/protocols/srs";
import { findForbidden, xmlLimits } from "@/lib/registry/protocols/xml";
import type { Registrar } from "@/sandbox/engine/model";
import { SrsRefusal } from "./errors";

const MAX_PARSE_DETAILS = 10;
/** As many of the shortest action as a request of the greatest length can hold. */
const limits = { ...xmlLimits, elements: 50_000 };
const formFields = ["n", "r", "s"];

export interface PostedForm {
  registrarId: string;
  xml: Buffer;
  signature: string;
}

export interface VerifiedRequest {
  senderId: number;
  xml: Buffer;
  signature: string;
  document: RequestDocument;
  /** By action: a value that the DTD allows and the registry does not. */
  badValues: Map<number | undefined, Problem>;
}

export const tooLong = (maxBytes: number): SrsRefusal =>
  new SrsRefusal("REQUEST_TOO_LONG", "The request is larger than the maximum", [String(maxBytes)]);

export function readForm(contentType: string | undefined, body: Buffer): PostedForm {
  if (contentType?.split(";")[0]?.trim().toLowerCase() !== formMediaType) {
    throw new SrsRefusal("WRONG_MIME_TYPE", `The request must be ${formMediaType}`);
  }
  const form = refusing(FormError, "EXTRA_POST_PARAMETERS", "The form is ambiguous", () => decodeForm(body));
  const [n, r, s] = formFields.map((field) => form.get(field));
  if (!n?.length || !r?.length || !s?.length) {
    const missing = formFields.filter((field) => !form.get(field)?.length);
    throw new SrsRefusal("MISSING_POST_PARAMETERS", "The form needs the fields n, r and s", missing);
  }
  if (form.size > formFields.length) {
    throw new SrsRefusal("EXTRA_POST_PARAMETERS", "The form may have only the fields n, r and s");
  }
  return { registrarId: n.toString(), xml: r, signature: s.toString() };
}

/** Checks signatures, and parses each registrar's keys only when they change. */
export class Keyring {
  readonly #keys = new Map<number, { armour: string; keys: PublicKey[] }>();

  async verify(sender: Registrar, { xml, signature }: PostedForm): Promise<void> {
    try {
      // The signature is quoted in ActionDetailsQry, so it must be text that XML can carry.
      if (findForbidden(signature)) throw new PgpError("unreadable", "The signature is not plain text.");
      // Over the bytes as they came, and SHA-1 too: InternetNZ's Perl client signs CRLF text with it.
      await verifyDetached(xml, signature, await this.#keysOf(sender), { allowLegacy: true });
    } catch (error) {
      if (error instanceof PgpError) throw new SrsRefusal("SIG_INVALID", "The signature is not valid", [error.message]);
      throw error;
    }
  }

  async #keysOf({ id, publicKeys }: Registrar): Promise<PublicKey[]> {
    const armour = publicKeys.join("\n");
    const known = this.#keys.get(id);
    if (known?.armour === armour) return known.keys;
    const keys = await readPublicKeys(publicKeys);
    this.#keys.set(id, { armour, keys });
    return keys;
  }
}

export function readDocument(senderId: number, { xml, signature }: PostedForm, maxBytes: number): VerifiedRequest {
  if (xml.length > maxBytes) throw tooLong(maxBytes);
  const parse = (): Decoding<RequestDocument> => decodeRequest(xml, { limits });
  const { document, problems } = refusing(XmlError, "XML_PARSE_ERROR", "The XML is not well-formed", parse);
  if (Number(document.VerMajor) > Number(currentVersion.VerMajor)) {
    throw new SrsRefusal("VERMAJOR_TOO_HIGH", "The version is ahead of the registry's", [document.VerMajor]);
  }
  const fatal = problems.filter(({ kind, actionIndex }) => kind === "structure" || actionIndex === undefined);
  if (fatal.length > 0) {
    const details = fatal.slice(0, MAX_PARSE_DETAILS).map(describeProblem);
    throw new SrsRefusal("XML_PARSE_ERROR", "The XML is not valid under the DTD", details);
  }
  if (document.Actions.length > 1 && document.Actions.some(({ Action }) => Action === "GetMessages")) {
    throw new SrsRefusal("INVALID_FIELDSET", "GetMessages must be alone in its document", ["GetMessages"]);
  }
  const badValues = new Map(problems.toReversed().map((problem) => [problem.actionIndex, problem]));
  return { senderId, xml, signature, document, badValues };
}

function refusing<Value>(
  kind: typeof XmlError | typeof FormError,
  id: string,
  description: string,
  read: () => Value,
): Value {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof kind)) throw error;
    throw new SrsRefusal(id, description, [error.message.replace(/[^\n -~\u00a0-\ud7ff]/g, "?")]);
  }
}
