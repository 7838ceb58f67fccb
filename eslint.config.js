import js from "@eslint/js";
import reactHooks from "eslint-plugin-react-hooks";
import { defineConfig, globalIgnores } from "eslint/config";
import typescript from "typescript-eslint";

const tests = ["**/*.test.ts", "e2e/**", "testing/**"];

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
    files: ["app/**", "components/**", "server/actions/**"],
    ignores: tests,
    rules: { "no-restricted-properties": ["error", { property: "db", message: "Call a module's function." }] },
  },

  {
    files: ["app/**", "components/**", "lib/**", "server/**"],
    // lib/runtime/sandbox is what wires each of the sandbox's servers to its adapter.
    ignores: [...tests, "lib/registry/{*.ts,protocols/**,adapters/**,zones/served-zones.ts}", "lib/runtime/sandbox/**"],
    rules: {
      "no-restricted-syntax": [
        "error",
        ...[
          "Literal[value=/^(srs|epp|core)$/i]",
          // In SQL.
          "TemplateElement[value.raw=/'(srs|epp|core)'/]",
        ].map((selector) => ({ selector, message: "Follow the zone's policy, and not its protocol." })),
      ],
    },
  },
);
