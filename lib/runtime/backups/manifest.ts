import { z } from "zod";

const databaseContents = z.object({
  migrations: z.array(z.object({ name: z.string(), checksum: z.string() })),
  /** In the order in which their rows follow. */
  tables: z.array(z.object({ name: z.string(), columns: z.array(z.string()) })),
  sequences: z.array(z.object({ name: z.string(), value: z.string(), used: z.boolean() })),
});

/** A relative path with no way out of its folder. */
const innerPath = z.string().refine((path) => path.split("/").every((part) => !/^\.{0,2}$|[\\\0]/.test(part)));

export const manifestSchema = z.object({
  /** Real time. */
  takenAt: z.iso.datetime(),
  mode: z.enum(["live", "sandbox"]),
  masterKeyId: z.string(),
  calendarOffsetDays: z.int(),
  portal: databaseContents,
  sandbox: databaseContents.extend({ files: z.array(z.object({ path: innerPath, base64: z.base64() })) }).optional(),
});

export type Manifest = z.output<typeof manifestSchema>;
export type DatabaseContents = z.output<typeof databaseContents>;
export type Table = DatabaseContents["tables"][number];
