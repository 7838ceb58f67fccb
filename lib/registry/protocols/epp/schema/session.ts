import { atMostOne, exactlyOne, type Field, flag, group, type Group, many, type Of, one, optional } from "./fields";
import * as v from "./values";

const password = v.token(6, 16);
const version = v.choice("1.0");

export const login = group({
  user: one("clID", v.clientId),
  password: one("pw", password),
  newPassword: optional("newPW", password),
  version: one("options/version", version),
  language: one("options/lang", v.language),
  objectUris: many("svcs/objURI", v.uri, 1),
  extensionUris: many("svcs/svcExtension/extURI", v.uri),
});

export const pollAck = group({ messageId: one("@msgID", v.token(1)) });

function oneFlagOf<const Word extends string>(...words: Word[]): Group<Partial<Record<Word, boolean>>> {
  const fields: Record<string, Field> = Object.fromEntries(words.map((word) => [word, flag(word)]));
  return { kind: "group", fields, rule: exactlyOne(...words) };
}

const statement = group({
  purpose: one(
    "purpose",
    group({ admin: flag("admin"), contact: flag("contact"), other: flag("other"), provisioning: flag("prov") }),
  ),
  recipient: one(
    "recipient",
    group({
      other: flag("other"),
      ours: many("ours", group({ description: optional("recDesc", v.label) })),
      public: flag("public"),
      same: flag("same"),
      unrelated: flag("unrelated"),
    }),
  ),
  retention: one("retention", oneFlagOf("business", "indefinite", "legal", "none", "stated")),
});

const dataPolicy = group(
  {
    access: one("access", oneFlagOf("all", "none", "null", "other", "personal", "personalAndOther")),
    statements: many("statement", statement, 1),
    expiresAt: optional("expiry/absolute", v.dateTime),
    expiresAfter: optional("expiry/relative", v.duration),
  },
  atMostOne("expiresAt", "expiresAfter"),
);

export const greeting = group({
  serverId: one("svID", v.line(3, 64)),
  serverTime: one("svDate", v.dateTime),
  versions: many("svcMenu/version", version, 1),
  languages: many("svcMenu/lang", v.language, 1),
  objectUris: many("svcMenu/objURI", v.uri, 1),
  extensionUris: many("svcMenu/svcExtension/extURI", v.uri),
  /** `encodeGreeting` writes IRS's if there is none. */
  dataPolicy: optional("dcp", dataPolicy),
});
export type Greeting = Of<typeof greeting>;

export const queue = group({
  /** How many messages are waiting. */
  count: one("@count", v.integer(0, Number.MAX_SAFE_INTEGER)),
  id: one("@id", v.token(1)),
  queuedAt: optional("qDate", v.dateTime),
  message: optional("msg", v.passage),
  language: optional("msg/@lang", v.language),
});
export type MessageQueue = Of<typeof queue>;
