import { readText, XmlError, xmlLimits } from "../xml";

const headerBytes = 4;

/** A length that cannot be believed. Nothing more can be read from that stream. */
export class FrameError extends Error {
  override readonly name = "FrameError";

  constructor(
    readonly reason: "too-large" | "too-small",
    message: string,
  ) {
    super(message);
  }
}

/** RFC 5734: the document's bytes, after their count, which includes its own four. */
export function encodeFrame(document: string | Uint8Array): Buffer {
  const body = Buffer.from(document);
  const header = Buffer.alloc(headerBytes);
  header.writeUInt32BE(body.length + headerBytes);
  return Buffer.concat([header, body]);
}

/** A frame's text. Bytes that are not valid become U+FFFD, since one bad message must not block a poll queue. */
export function frameText(frame: Buffer): string {
  try {
    return readText(frame);
  } catch (error) {
    if (error instanceof XmlError) return frame.toString();
    throw error;
  }
}

/** Cuts a stream into documents, however its chunks fall. */
export class FrameReader {
  #chunks: Buffer[] = [];
  #held = 0;
  #bodyBytes: number | undefined;
  #failure: FrameError | undefined;

  constructor(private readonly maxBytes: number = xmlLimits.bytes) {}

  /** Whether it holds the start of a frame. */
  get isMidFrame(): boolean {
    return this.#held > 0 || this.#bodyBytes !== undefined || this.#failure !== undefined;
  }

  /** The documents that this chunk completes. A bad length throws FrameError, once those before it have been given. */
  push(chunk: Buffer): Buffer[] {
    const frames: Buffer[] = [];
    if (!this.#failure) {
      this.#chunks.push(chunk);
      this.#held += chunk.length;
    }
    while (!this.#failure && this.#held >= (this.#bodyBytes ?? headerBytes)) {
      if (this.#bodyBytes === undefined) this.#readHeader();
      else {
        frames.push(this.#take(this.#bodyBytes));
        this.#bodyBytes = undefined;
      }
    }
    if (this.#failure && frames.length === 0) throw this.#failure;
    return frames;
  }

  #readHeader(): void {
    const length = this.#take(headerBytes).readUInt32BE() - headerBytes;
    if (length < 1) this.#failure = new FrameError("too-small", "A frame's length leaves no room for a document.");
    else if (length > this.maxBytes) {
      const limit = this.maxBytes % 2 ** 20 === 0 ? `${this.maxBytes / 2 ** 20} MB` : `${this.maxBytes} bytes`;
      this.#failure = new FrameError("too-large", `A frame of ${length} bytes is larger than the limit of ${limit}.`);
    } else this.#bodyBytes = length;
  }

  #take(length: number): Buffer {
    const all = this.#chunks.length === 1 && this.#chunks[0] ? this.#chunks[0] : Buffer.concat(this.#chunks);
    this.#held -= length;
    this.#chunks = this.#held > 0 ? [all.subarray(length)] : [];
    return all.subarray(0, length);
  }
}
