/** Each module imports only those before it. See docs/internals/architecture.md. */
const modules = [
  "platform",
  "registry",
  "office",
  "accounts",
  "portfolio",
  "reconciliation",
  "bulk",
  "channels",
  "runtime",
];

const protocols = "^lib/registry/protocols/";
const adapters = "^lib/registry/adapters/";
const framework = "^node_modules/(next|next-auth|react|@types/react)/";

function forbid(name, from, to) {
  return { name, severity: "error", from, to };
}

export default {
  forbidden: [
    forbid("no-circle", {}, { circular: true }),
    forbid("must-resolve", {}, { couldNotResolve: true }),
    forbid("lib-holds-only-modules", {}, { path: `^lib/(?!(${modules.join("|")})/)` }),
    ...modules
      .slice(0, -1)
      .map((name, at) =>
        forbid(
          `${name}-imports-only-lower-modules`,
          { path: `^lib/${name}/` },
          { path: `^lib/(${modules.slice(at + 1).join("|")})/` },
        ),
      ),

    // Imports run app, components, server, lib.
    forbid("components-know-no-page", { path: "^components/" }, { path: "^app/" }),
    forbid("server-knows-no-screen", { path: "^server/" }, { path: "^(app|components)/" }),
    forbid("lib-knows-no-caller", { path: "^lib/" }, { path: ["^(app|components|server|cli|sandbox)/", framework] }),
    forbid("screens-know-no-command", { path: "^(app|components|server)/" }, { path: "^(cli|sandbox)/" }),

    forbid("protocols-are-wire-only", { path: protocols }, { path: "^lib/", pathNot: protocols }),
    forbid(
      "only-the-registry-module-knows-a-protocol",
      { path: "^(app|components|server|lib)/", pathNot: "^lib/registry/" },
      { path: protocols },
    ),
    forbid(
      "use-cases-know-no-adapter",
      // lib/runtime/sandbox wires each of the sandbox's servers to its adapter.
      { path: "^(app|components|server|lib)/", pathNot: "^lib/(registry|runtime/sandbox)/" },
      { path: adapters },
    ),
    forbid("the-journal-knows-no-protocol", { path: "^lib/registry/operations/" }, { path: [protocols, adapters] }),
    forbid("adapters-sit-below-the-journal", { path: adapters }, { path: "^lib/registry/operations/" }),
    forbid(
      "the-sandbox-shares-only-protocols-and-the-platform",
      { path: "^sandbox/" },
      { path: ["^(app|components|server|cli|lib)/", framework], pathNot: [protocols, "^lib/platform/"] },
    ),
  ],
  options: {
    // Types count as imports too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: "tsconfig.json" },
    exclude: String.raw`\.test\.ts$|^lib/platform/generated/`,
    doNotFollow: "node_modules",
    enhancedResolveOptions: {
      exportsFields: ["exports"],
      conditionNames: ["import", "require", "node", "default", "types"],
    },
  },
};
