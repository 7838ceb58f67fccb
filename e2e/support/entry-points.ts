import { readFileSync } from "node:fs";
import { join } from "node:path";

export interface EntryPoint {
  kind: "action" | "route" | "page";
  /** "server/actions/portfolio/register.ts#register" for an action, and otherwise the path, such as "/api/whois/[name]". */
  name: string;
  file: string;
  /** Where it is served. An action is served by any page that uses it. */
  path: string;
  actionId?: string;
}

interface ActionManifest {
  node: Record<string, { workers: object; filename: string; exportedName: string }>;
}

/** Every server action, route handler and page that the production build serves, by the build's own account. */
export function findEntryPoints(): EntryPoint[] {
  const read = (file: string) => JSON.parse(readFileSync(join(process.env.NEXT_DIST_DIR || ".next", file), "utf8"));
  const paths: Record<string, string> = read("app-path-routes-manifest.json");
  const { node }: ActionManifest = read("server/server-reference-manifest.json");

  const actions = Object.entries(node).map(([actionId, { workers, filename, exportedName }]): EntryPoint => {
    const path = paths[Object.keys(workers)[0]!.replace(/^app/, "")]!;
    return { kind: "action", name: `${filename}#${exportedName}`, file: filename, path, actionId };
  });
  const served = Object.entries(paths)
    .filter(([entry]) => !["/_not-found/page", "/_global-error/page"].includes(entry))
    .map(([entry, path]): EntryPoint => {
      const kind = entry.endsWith("/route") ? "route" : "page";
      return { kind, name: path, file: `app${entry}.${kind === "route" ? "ts" : "tsx"}`, path };
    });
  return [...actions, ...served].sort((a, b) => a.name.localeCompare(b.name));
}
