import { z } from "zod";
import type { Transaction } from "@/lib/platform/database";
import { unicodeOf } from "@/lib/registry/names/domain-name";

/** What an entry is about, in words, with its page if it has one. */
export interface Subject {
  label: string;
  path?: string;
}

function split(subject: string): [type: string, id: string] {
  const [type = "", ...rest] = subject.split(":");
  return [type, rest.join(":")];
}

/** Looks up the names for a page of entries at once. */
export async function describeSubjects(db: Transaction, subjects: string[]): Promise<(subject: string) => Subject> {
  const ids = subjects.map((subject) => split(subject)[1]).filter((id) => z.guid().safeParse(id).success);
  const query = { where: { id: { in: ids } }, select: { id: true, name: true } } as const;
  const named = await Promise.all([
    db.customer.findMany(query),
    db.user.findMany(query),
    db.apiToken.findMany(query),
    db.connection.findMany(query),
  ]);
  const names = new Map(named.flat().map(({ id, name }) => [id, name]));

  return (subject) => {
    const [type, id] = split(subject);
    const area = type.charAt(0).toUpperCase() + type.slice(1);
    switch (type) {
      case "domain":
        return { label: unicodeOf(id), path: `/domains/${encodeURIComponent(id)}` };
      case "handle":
        return { label: id, path: `/handles/${encodeURIComponent(id)}` };
      case "customer":
        return { label: names.get(id) ?? area, path: `/customers/${encodeURIComponent(id)}` };
      case "import":
      case "bulk":
      case "sync":
        return { label: type === "bulk" ? "Bulk job" : area, path: `/${type}/${encodeURIComponent(id)}` };
      case "zone":
        return { label: `.${id}` };
      case "registrar":
        return { label: area, path: "/settings/registrar" };
      case "self-service":
        return { label: area, path: "/settings/self-service" };
      case "sign-in":
        return { label: area, path: "/settings/sign-in" };
      case "sandbox":
        return { label: area, path: "/sandbox" };
      default:
        return { label: names.get(id) ?? area };
    }
  };
}
