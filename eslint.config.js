import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

const tests = ["**/*.test.ts", "e2e/**", "testing/**"];
const entryPoints = ["@/app/**", "@/cli/**", "@/components/**"];
const sandbox = ["@/sandbox/**"];
const framework = ["next", "next/*", "react", "next-auth", "next-auth/*"];

/** Everything under lib/ but the folders named. */
const libExcept = (...folders) => ({ regex: `^@/lib/(?!(${folders.join("|")})(/|$))` });

function layer(files, message, ...banned) {
  const patterns = banned.map((ban) => ({ ...(Array.isArray(ban) ? { group: ban } : ban), message }));
  return { files, ignores: tests, rules: { "no-restricted-imports": ["error", { patterns }] } };
}

// A relative path could climb out of a layer unseen, so only the protocols, which ship alone, use "../".
const climbing = ["../*"];

export default defineConfig(
  globalIgnores([".next*/", "dist/", "lib/platform/generated/", "next-env.d.ts", "rehita-data/", "test-results/"]),
  js.configs.recommended,
  typescript.configs.strict,
  { rules: { "no-undef": "off", eqeqeq: "error" } },
  {
    files: ["**/*.ts", "**/*.tsx"],
    ignores: [...tests, "*.config.ts"],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-function-return-type": ["error", { allowExpressions: true }],
      "@typescript-eslint/no-floating-promises": "error",
      "@typescript-eslint/no-unsafe-assignment": "error",
      "@typescript-eslint/no-unsafe-return": "error",
      "@typescript-eslint/switch-exhaustiveness-check": ["error", { considerDefaultExhaustiveForUnions: true }],
    },
  },
  { files: tests, rules: { "@typescript-eslint/no-non-null-assertion": "off", "no-empty-pattern": "off" } },
  {
    files: tests,
    ignores: ["testing/corpus.ts"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...["Literal[value", "TemplateElement[value.raw"].map((text) => ({
          selector: String.raw`${text}=/\.\..shared\b|\bshared.(corpus|facts|specs)/]`,
          message: "A clone has no such folder. Use openCorpus, which skips the test there.",
        })),
      ],
    },
  },
  { files: ["app/**", "components/**"], extends: [reactHooks.configs.flat.recommended] },

  {
    files: ["app/**", "components/**", "lib/**"],
    // lib/runtime/sandbox is what wires each of the sandbox's servers to its adapter.
    ignores: [...tests, "lib/{protocols,registry,sandbox}/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...[
          "Literal[value=/^(srs|epp|core)$/i]",
          String.raw`Literal[value=/^@.lib.registry.(srs|epp|core)\b/]`,
          // In SQL.
          "TemplateElement[value.raw=/'(srs|epp|core)'/]",
        ].map((selector) => ({ selector, message: "Follow the zone's policy, and not its protocol." })),
      ],
    },
  },
  layer(["app/**", "components/**"], "Screens call use cases, and know no protocol.", [
    "@/lib/protocols/**",
    "@/cli/**",
    ...sandbox,
  ]),
  layer(["lib/**"], "Use cases know no protocol and no screen.", [
    "@/lib/protocols/**",
    ...entryPoints,
    ...sandbox,
    ...framework,
    ...climbing,
  ]),
  layer(
    ["lib/registry/operations/**"],
    "The journal knows no use case and no protocol.",
    libExcept("operations", "registry", "platform"),
    [...entryPoints, ...sandbox, ...framework, ...climbing],
  ),
  layer(["lib/registry/**"], "Adapters sit below the journal.", libExcept("registry", "protocols", "platform"), [
    ...entryPoints,
    ...sandbox,
    ...framework,
    ...climbing,
  ]),
  layer(["lib/platform/**"], "The platform stands alone.", libExcept("platform"), [
    ...entryPoints,
    ...sandbox,
    ...framework,
    ...climbing,
  ]),
  layer(["lib/registry/protocols/**"], "Protocols are wire only.", ["@/**", "**/platform/**", "**/registry/**", ...framework]),
  layer(["sandbox/**"], "The sandbox shares only protocols and the platform.", libExcept("protocols", "platform"), [
    ...entryPoints,
    ...framework,
    ...climbing,
  ]),
);
