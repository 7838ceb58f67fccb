// Prints what the source in the working folder offers to its users. It must go on working on every release.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { resolve } from "node:path";
import type { Command } from "commander";
import type TypeScript from "typescript";

const require = createRequire(resolve("package.json"));
const ts: typeof TypeScript = require("typescript");

/** Of the places that a file has had, the one where it is. */
const find = (...paths: string[]): string => resolve(paths.find(existsSync) ?? paths[0]!);
const read = (path: string): string => readFileSync(path, "utf8");
const filesIn = (folder: string, pattern: RegExp): string[] =>
  readdirSync(folder, { recursive: true, encoding: "utf8" })
    .map((name) => `${folder}/${name}`)
    .filter((path) => pattern.test(path) && !path.endsWith(".test.ts"));

function* packageExports(): Generator<string> {
  const { bin, exports } = JSON.parse(read("package.json"));
  for (const name of Object.keys(bin)) yield `bin ${name}`;
  for (const path of Object.keys(exports)) {
    const name = `export rehita${path.slice(1)}`;
    yield name;
    if (path.endsWith(".json")) continue;
    const entry = find(`lib/registry/protocols/${path}/index.ts`, `lib/protocols/${path}/index.ts`);
    const program = ts.createProgram([entry], { noLib: true, types: [], module: ts.ModuleKind.Preserve });
    const checker = program.getTypeChecker();
    for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(entry)!)!)) {
      const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
      yield `${name} ${exported.name}`;
      if (!(symbol.flags & ts.SymbolFlags.Class) || !symbol.valueDeclaration?.getSourceFile().fileName.endsWith(".ts"))
        continue;
      for (const member of checker.getDeclaredTypeOfSymbol(symbol).getProperties()) {
        const declaration = member.valueDeclaration;
        if (!declaration || declaration.getSourceFile().isDeclarationFile || member.name.startsWith("#")) continue;
        if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier) continue;
        yield `${name} ${exported.name}.${member.name}`;
      }
    }
  }
}

function* commands(command: Command, path: string): Generator<string> {
  yield `command ${path}`;
  for (const [at] of command.registeredArguments.entries()) yield `command ${path} ARGUMENT${at + 1}`;
  for (const { short, long, required, argChoices = [] } of command.options) {
    for (const flag of [short, long]) if (flag) yield `command ${path} ${flag}${required ? " VALUE" : ""}`;
    for (const choice of argChoices) yield `command ${path} ${long} ${choice}`;
  }
  for (const inner of command.commands) {
    for (const name of [inner.name(), ...inner.aliases()]) yield* commands(inner, `${path} ${name}`);
  }
}

/** The program that `main` builds. It is never run. */
async function program(): Promise<Command> {
  const { main } = await import(resolve("cli/main.ts"));
  return new Promise((found) => {
    require("commander").Command.prototype.parseAsync = function (this: Command) {
      found(this);
      return new Promise(() => undefined);
    };
    void main([]);
  });
}

async function settings(): Promise<string[]> {
  const { settingNames } = await import(resolve("lib/platform/config.ts"));
  const { secretFilePaths } = await import(resolve("lib/platform/secret-files.ts"));
  const ofCommands = filesIn("cli", /\.ts$/).flatMap((file) => read(file).match(/(?<=env\.)REHITA_\w+/g) ?? []);
  return [...settingNames, ...Object.keys(secretFilePaths({})), ...ofCommands].map((name) => `setting ${name}`);
}

async function routes(): Promise<string[]> {
  const served = filesIn("app", /\/(page\.tsx|route\.ts)$/).flatMap((file) => {
    const path = file.replace(/^app|\/\([^)]*\)|\/[^/]*$/g, "") || "/";
    const methods = read(file).match(/(?<=\b(?:function|const|as) )(?:GET|POST|PUT|PATCH|DELETE)\b/g) ?? [];
    return file.endsWith("page.tsx") ? [`page ${path}`] : methods.map((method) => `route ${method} ${path}`);
  });
  const api = await import(find("lib/channels/api/routes/index.ts", "lib/api/routes/index.ts"));
  const ofApi = api.routes.map(({ method, path }: Record<string, string>) => `route ${method} /api/v1${path}`);
  // A parameter's name is no part of an address.
  return [...served, ...ofApi].map((line) => line.replace(/\[\w+\]|\{\w+\}/g, "*"));
}

const lines = [...packageExports(), ...commands(await program(), "rehita"), ...(await settings()), ...(await routes())];
process.stdout.write(`${[...new Set(lines)].sort().join("\n")}\n`, () => process.exit());
