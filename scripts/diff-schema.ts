import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { PrismaPg } from "@prisma/adapter-pg";
import { bindMigrationAwareSqlAdapterFactory, ColumnTypeEnum } from "@prisma/driver-adapter-utils";
import type { SchemaEngine } from "@prisma/schema-engine-wasm";
import pg from "pg";
import { packageRoot } from "@/lib/platform/package-root";

const ENGINE = "@prisma/schema-engine-wasm";
const SOME_CHANGES = 2;

/** All of the schema's files, as one text. */
export function readSchema(): string {
  const folder = join(packageRoot(), "prisma");
  return readdirSync(folder, { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".prisma"))
    .sort()
    .map((name) => readFileSync(join(folder, name), "utf8"))
    .join("\n");
}

/** The SQL that would bring a database to a Prisma schema, or nothing if it is there already. */
export async function diffSchema(databaseUrl: string, schema: string): Promise<string | undefined> {
  const files = [{ path: "schema.prisma", content: schema }];
  const pool = new pg.Pool({ connectionString: databaseUrl });
  try {
    const adapter = bindMigrationAwareSqlAdapterFactory(catalogueAdapter(pool));
    const engine = await (
      await loadEngine()
    ).new({ datamodels: [["schema.prisma", schema]] }, () => undefined, adapter);
    const { exitCode, stdout } = await engine.diff({
      from: { tag: "schemaDatasource", files, configDir: "." },
      to: { tag: "schemaDatamodel", files },
      script: true,
      exitCode: true,
      filters: { externalTables: [], externalEnums: [] },
    });
    return exitCode === SOME_CHANGES ? `${stdout?.trim()}\n` : undefined;
  } finally {
    await pool.end();
  }
}

/** The adapter refuses the one-byte "char" type of PostgreSQL's catalogue, so such columns are slipped past as text. */
function catalogueAdapter(pool: pg.Pool): PrismaPg {
  const { CHAR, TEXT } = pg.types.builtins;
  const characters = new Set<string>();
  pool.on("connect", ({ connection }) =>
    connection.prependListener("rowDescription", ({ fields }: { fields: pg.FieldDef[] }) => {
      for (const field of fields.filter(({ dataTypeID }) => dataTypeID === CHAR)) {
        field.dataTypeID = TEXT;
        characters.add(field.name);
      }
    }),
  );
  return new (class extends PrismaPg {
    override async connect(): ReturnType<PrismaPg["connect"]> {
      const adapter = await super.connect();
      const queryRaw = adapter.queryRaw.bind(adapter);
      adapter.queryRaw = async (query) => {
        characters.clear();
        const result = await queryRaw(query);
        for (const name of characters) result.columnTypes[result.columnNames.indexOf(name)] = ColumnTypeEnum.Character;
        return result;
      };
      return adapter;
    }
  })(pool);
}

interface Bindings extends WebAssembly.ModuleImports {
  __wbg_set_wasm(exports: WebAssembly.Exports): void;
}

let loaded: Promise<typeof SchemaEngine> | undefined;

// Prisma's native engine is a download that may fail. Node 20 cannot import this one's .wasm, so it is wired by hand.
function loadEngine(): Promise<typeof SchemaEngine> {
  return (loaded ??= (async () => {
    // Without this a panic in the engine leaves its promise unsettled and says nothing.
    const set_message = (message: string): never => {
      throw new Error(`Prisma's schema engine failed: ${message}`);
    };
    Object.assign(globalThis, { PRISMA_WASM_PANIC_REGISTRY: { set_message } });
    const bindings = (await import(`${ENGINE}/schema_engine_bg`)) as Bindings;
    const bytes = readFileSync(join(packageRoot(), "node_modules", ENGINE, "schema_engine_bg.wasm"));
    const { instance } = await WebAssembly.instantiate(bytes, { "./schema_engine_bg.js": bindings });
    bindings.__wbg_set_wasm(instance.exports);
    (instance.exports.__wbindgen_start as () => void)();
    return bindings.SchemaEngine as unknown as typeof SchemaEngine;
  })());
}
