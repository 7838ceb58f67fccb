import { randomBytes, randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { buffer } from "node:stream/consumers";
import { expect } from "vitest";
import { staff, test } from "@/testing/fixtures";
import { deleteStaleUploads, openUpload, storeUpload } from "./uploads";

test("an upload is kept encrypted, for its owner, for a day", async ({ portal, clock }) => {
  const bytes = Buffer.concat([Buffer.from("kea.nz,0aB3xY7k"), randomBytes(1_200_000)]);
  const body = Readable.from([bytes.subarray(0, 7), bytes.subarray(7)]);
  const { id } = await storeUpload(portal, staff, { name: "a.csv", body });
  const source = await openUpload(portal, staff, id);
  expect((await buffer(source.read())).equals(bytes)).toBe(true);
  expect((await buffer(source.read(524_000, 1_050_000))).equals(bytes.subarray(524_000, 1_050_000))).toBe(true);

  const { sealedBytes } = await portal.db.uploadChunk.findFirstOrThrow({ where: { position: 0 } });
  expect(portal.secrets.open(sealedBytes)).toContain(bytes.toString("base64", 0, 15));
  expect(sealedBytes).not.toContain(bytes.toString("base64", 0, 15));
  await expect(openUpload(portal, { id: randomUUID(), name: "Another" }, id)).rejects.toThrow("no longer kept");

  clock.pass(86_399);
  await deleteStaleUploads(portal);
  expect(await portal.db.uploadChunk.count()).toBe(3);
  clock.pass(2);
  await deleteStaleUploads(portal);
  expect(await portal.db.uploadChunk.count()).toBe(0);

  for (const [parts, cause] of [
    [[], "is empty"],
    [[bytes, Buffer.alloc(100 * 1024 * 1024)], "limit of 100 MB"],
  ] as const) {
    await expect(storeUpload(portal, staff, { name: "a.csv", body: Readable.from(parts) })).rejects.toThrow(cause);
  }
  expect(await portal.db.upload.count()).toBe(0);
});
