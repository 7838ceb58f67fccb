import fc from "fast-check";
import { expect, test } from "vitest";
import { encodeFrame, FrameReader, frameText } from ".";

test("a length counts bytes, and its own four", () => {
  expect(encodeFrame("Tāne Whārangi").readUInt32BE()).toBe(19);
});

test("documents come out whole however the stream is cut", () => {
  const documents = fc.array(fc.string({ unit: "grapheme", minLength: 1 }));
  const property = fc.property(
    documents,
    fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 }),
    (sent, sizes) => {
      const stream = Buffer.concat(sent.map(encodeFrame));
      const reader = new FrameReader();
      const received: Buffer[] = [];
      for (let at = 0, turn = 0; at < stream.length; turn += 1) {
        received.push(...reader.push(stream.subarray(at, (at += sizes[turn % sizes.length]!))));
      }
      expect(received.map(String)).toEqual(sent);
      expect(reader.isMidFrame).toBe(false);
    },
  );
  fc.assert(property, { seed: 5734 });
});

test("a length is refused from its header alone", () => {
  const header = (length: number) => Buffer.from(length.toString(16).padStart(8, "0"), "hex");
  expect(new FrameReader().push(header(2 ** 25 + 4))).toEqual([]);
  expect(() => new FrameReader().push(header(2 ** 25 + 5))).toThrow("limit of 32 MB");
  for (const length of [0, 3, 4]) expect(() => new FrameReader().push(header(length))).toThrow("no room");

  const reader = new FrameReader(10);
  expect(reader.push(Buffer.concat([encodeFrame("whole"), header(15)])).map(String)).toEqual(["whole"]);
  expect(() => reader.push(encodeFrame("more"))).toThrow("limit of 10 bytes");
});

test("a frame is read in its declared encoding, and a stray byte does not lose it", () => {
  expect(frameText(Buffer.from('<?xml version="1.0" encoding="ISO-8859-1"?><a>é</a>', "latin1"))).toContain("<a>é</a>");
  expect(frameText(Buffer.from("<a>é</a>", "latin1"))).toBe("<a>\ufffd</a>");
});
