import { createHash } from "node:crypto";
import type { Notice, NoticeOfDomain, QueuedMessage } from "@/lib/registry/messages";
import * as srs from "@/lib/registry/protocols/srs";
import { childElements, parseXml, writeXml, type XmlElement } from "@/lib/registry/protocols/xml";
import { readName, readStatus } from "./from-wire";

/** The end of the id on the extra message that carries the UDAIs from a handle's update. */
const GENERATED = /\s*\(Auto-generated\)$/;

/** The decoder is lenient, so a field that the schema requires may be missing, or a date impossible. */
export function unlessMalformed<Value>(read: () => Value): Value | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof TypeError || error instanceof RangeError) return undefined;
    throw error;
  }
}

function isoOf(timestamp: srs.Timestamp | undefined): string | undefined {
  return timestamp && unlessMalformed(() => srs.fromTimestamp(timestamp).toISOString());
}

/** Names go on into queries, where a wildcard would match the whole portfolio. */
function nameOf(text: string): string {
  const name = readName(text);
  if (!/^[a-z0-9][a-z0-9.-]{0,252}$/.test(name)) throw new RangeError("This is no domain name");
  return name;
}

function domainsIn({ Domain = [], Handle = [] }: srs.SrsResponse): srs.Domain[] {
  return [...Domain, ...Handle.flatMap(({ ChangedDomains }) => ChangedDomains?.Domain ?? [])];
}

function readDomainNotice(domain: srs.Domain, { TransId }: srs.SrsResponse): NoticeOfDomain {
  const note = domain.AuditDetails?.AuditText?.trim() || undefined;
  const status = readStatus(domain);
  const atExpiry = !domain.UDAI && (note?.includes("RenewDomains") || TransId?.startsWith("RenewDomains-"));
  const byJob = status === "cancelled" ? "cancelledAtExpiry" : "autoRenewed";
  return {
    name: nameOf(domain.DomainName),
    event: domain.Status === "Available" ? "released" : atExpiry ? byJob : "updated",
    status,
    expiresAt: isoOf(domain.BilledUntil),
    lockedAt: isoOf(domain.LockedDate),
    cancelledAt: isoOf(domain.CancelledDate),
    hasCode: Boolean(domain.UDAI) || undefined,
    note: atExpiry || note === "ReleaseDomains" ? undefined : note,
  };
}

function readContents(response: srs.SrsResponse): Pick<Notice, "domains" | "handleIds" | "noEffect"> {
  const { Action, DomainTransfer, Handle = [] } = response;
  const transferred = (DomainTransfer?.TransferredDomain ?? []).map((name): NoticeOfDomain => ({
    name: nameOf(name),
    event: "transferredAway",
  }));
  const domains = [...transferred, ...domainsIn(response).map((domain) => readDomainNotice(domain, response))];
  const matchedNothing = Action === "DomainUpdate" && domains.length === 0 && !response.$unknown;
  const isAboutQueue = Action === "AckMessage" || Action === "ResetMsgQ";
  const wasRefused = response.Error && srs.explainError(response.Error).outcome !== "unknown";
  return {
    domains,
    handleIds: Handle.flatMap(({ HandleId }) => HandleId ?? []),
    noEffect: (response.Error ? wasRefused : matchedNothing) || isAboutQueue || undefined,
  };
}

function readMessage(element: XmlElement, response: srs.SrsResponse | undefined): QueuedMessage {
  const text = writeXml(element);
  const { Action, OrigRegistrarId, TransId, FeId, FeSeq, FeTimeStamp, DomainTransfer } = response ?? {};
  const contents = (response && unlessMalformed(() => readContents(response))) ?? { domains: [], handleIds: [] };
  const notice: Notice = {
    ...contents,
    action: Action,
    registrarId: OrigRegistrarId,
    actionId: TransId?.trim().replace(GENERATED, ""),
    at: isoOf(FeTimeStamp),
    gainingRegistrar: DomainTransfer?.RegistrarName,
    receipt: OrigRegistrarId && TransId ? JSON.stringify([OrigRegistrarId, TransId]) : undefined,
  };

  // A TransId can be missing or shared, and the count of messages remaining differs at each delivery.
  const marks = FeSeq
    ? [Action, OrigRegistrarId, TransId, FeId, FeSeq, notice.at, notice.domains.map(({ name }) => name)]
    : srs.hideSecrets(writeXml({ ...element, attributes: { ...element.attributes, Remaining: "" } }));
  const coded = response && notice.domains.length > 0 ? domainsIn(response) : [];
  return {
    identity: createHash("sha256").update(JSON.stringify(marks)).digest("hex"),
    text,
    notice,
    codes: Object.fromEntries(coded.flatMap(({ DomainName, UDAI }) => (UDAI ? [[nameOf(DomainName), UDAI]] : []))),
  };
}

/** Every message in a reply to GetMessages, whether or not it makes sense. `reply` is the decoding of `xml`. */
export function readMessages(xml: string, reply: srs.SrsResponse): QueuedMessage[] {
  if (!reply.Message?.length && !reply.Response?.length) return [];
  const elements = childElements(parseXml(xml)).flatMap(childElements);
  const named = (wanted: string): XmlElement[] => elements.filter(({ name }) => name === wanted);
  return [
    ...named("Message").map((element, index) => readMessage(element, reply.Message?.[index]?.Response)),
    ...named("Response").map((element, index) => readMessage(element, reply.Response?.[index])),
  ];
}
