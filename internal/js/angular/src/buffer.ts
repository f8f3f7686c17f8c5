import { host } from "./host";

type Content = string | ArrayBuffer | ArrayLike<number>;

/** One character for each byte, so that the methods of strings work on bytes. */
const binary = (content: string | Uint8Array): string => toBuffer(content).toString("latin1");
const sought = (part: string | number | Uint8Array): string => binary(typeof part === "number" ? new Uint8Array([part]) : part);

function compare(a: Uint8Array, b: Uint8Array): number {
  const [first, second] = [binary(a), binary(b)];
  return Number(first > second) - Number(first < second);
}

class Bytes extends Uint8Array {
  /** The methods of typed arrays pass a length, or a buffer and a range. */
  constructor(content: Content | number, encodingOrStart?: string | number, length?: number) {
    if (typeof content === "string") super(host.encode(content, String(encodingOrStart ?? "utf8")));
    else super(content as ArrayBuffer, encodingOrStart as number, length);
  }

  override toString(encoding = "utf8", start?: number, end?: number): string {
    return host.decode(this.subarray(start, end), encoding);
  }

  toJSON(): { type: "Buffer"; data: number[] } {
    return { type: "Buffer", data: Array.from(this) };
  }

  compare(other: Uint8Array): number {
    return compare(this, other);
  }

  equals(other: Uint8Array): boolean {
    return this.length === other.length && compare(this, other) === 0;
  }

  override indexOf(part: string | number | Uint8Array, from = 0): number {
    return binary(this).indexOf(sought(part), from < 0 ? this.length + from : from);
  }

  override lastIndexOf(part: string | number | Uint8Array, from = this.length): number {
    return binary(this).lastIndexOf(sought(part), from < 0 ? this.length + from : from);
  }

  override includes(part: string | number | Uint8Array, from?: number): boolean {
    return this.indexOf(part, from) >= 0;
  }
}

/** As much of Node's Buffer as generators use on a file's content. */
export type Buffer = Bytes;
export const Buffer = Object.assign(Bytes, {
  alloc: (size: number, fill: string | number | Uint8Array = 0): Buffer => toBuffer("".padEnd(size, sought(fill) || "\0"), "latin1"),
  isBuffer: (value: unknown): boolean => value instanceof Bytes,
  byteLength: (content: Content, encoding?: string): number => toBuffer(content, encoding).length,
  compare,
  concat: (parts: Uint8Array[]): Buffer => toBuffer(parts.map(binary).join(""), "latin1"),
});

export function toBuffer(content: Content, encoding?: string): Buffer {
  if (typeof content === "string") return new Bytes(content, encoding);
  if (content instanceof ArrayBuffer || ArrayBuffer.isView(content) || Array.isArray(content)) return new Bytes(content);
  throw new TypeError(`content must be a string or a Buffer, not ${String(content)}`);
}
Object.defineProperty(Buffer, "from", { value: toBuffer });
