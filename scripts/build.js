// Runs before anything is installed, so it and the files it imports use only Node itself.
import { existsSync, mkdirSync, readdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { install } from "./install.js";
import { root, runTool, say } from "./run.js";
import { whenChanged } from "./steps.js";

const shared = [
  "package-lock.json",
  "tsconfig.json",
  "scripts/build.js",
  "prisma/schema.prisma",
  "prisma/models",
  "lib",
];

/** Installs the dependencies and generates the database client. */
export async function prepareSource() {
  await install();
  const inputs = ["package-lock.json", "prisma/schema.prisma", "prisma/models"];
  await whenChanged({ inputs, stamp: "lib/platform/generated/.source" }, async () => {
    say("Generating the database client…");
    // Generating needs no schema engine, but Prisma downloads one unless it is given some executable.
    await runTool("prisma/build/index.js", ["generate"], { env: { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath } });
  });
}

/** Bundles the rehita command, with the worker and the sandbox, and the SRS, EPP and CORE libraries. */
export async function buildCommand() {
  await prepareSource();
  await whenChanged({ inputs: [...shared, "cli", "sandbox"], stamp: "dist/.state/command" }, async () => {
    const esbuild = await import("esbuild");
    const { outputFiles } = await esbuild
      .build({
        absWorkingDir: root,
        entryPoints: {
          main: "cli/main.ts",
          "web-server": "cli/web-server.ts",
          srs: "lib/registry/protocols/srs/index.ts",
          epp: "lib/registry/protocols/epp/index.ts",
          core: "lib/registry/protocols/core/index.ts",
        },
        outdir: "dist",
        bundle: true,
        packages: "external",
        platform: "node",
        format: "esm",
        target: "node20",
        write: false,
      })
      // It has already printed its errors.
      .catch(() => process.exit(1));
    await esbuild.stop();
    mkdirSync(join(root, "dist"), { recursive: true });
    for (const { path, contents } of outputFiles) {
      // Swapped in whole, since another command may be starting from it.
      writeFileSync(`${path}.new`, contents);
      renameSync(`${path}.new`, path);
    }
  });
}

export async function buildWeb() {
  const settings = ["next.config.js", "postcss.config.mjs", "proxy.ts", "instrumentation-client.ts"];
  const inputs = [...shared, "app", "components", "server", "public", ...settings];
  await whenChanged({ inputs, stamp: join(process.env.NEXT_DIST_DIR || ".next", ".source") }, async () => {
    say("Building the portal, which takes a minute or two…");
    // Turbopack's build reaches packages through symlinks, which npm leaves out of a tarball.
    await runTool("next/dist/bin/next", ["build", "--webpack"], { env: { NODE_ENV: "production" } });
  });
}

/** Writes the declarations of `rehita/srs`, `rehita/epp` and `rehita/core`. */
export async function buildTypes() {
  await whenChanged({ inputs: [...shared, "tsconfig.srs.json"], stamp: "dist/.state/types" }, async () => {
    say("Writing the libraries' types…");
    const folder = join(root, "dist/types");
    rmSync(folder, { recursive: true, force: true });
    await runTool("typescript/bin/tsc", ["--project", "tsconfig.srs.json"]);
    // Our imports have no extensions, which a project that resolves modules as Node does would not follow.
    for (const name of readdirSync(folder, { recursive: true, encoding: "utf8" })) {
      if (!name.endsWith(".d.ts")) continue;
      const file = join(folder, name);
      const text = readFileSync(file, "utf8").replace(/(?<=from "|import\(")\.[^"]*/g, (path) =>
        existsSync(join(dirname(file), `${path}.d.ts`)) ? `${path}.js` : `${path}/index.js`,
      );
      writeFileSync(file, text);
    }
  });
}
