import { host } from "./host";

const bytesOf = (text: string, encoding = "utf8"): ArrayBuffer => host.encode(text, encoding);

class Bytes extends Uint8Array {
  override toString(encoding = "utf8", start?: number, end?: number): string {
    return host.decode(this.subarray(start, end), encoding);
  }

  equals(other: Uint8Array): boolean {
    return this.length === other.length && this.every((byte, i) => byte === other[i]);
  }

  override includes(part: string | number): boolean {
    return typeof part === "string" ? this.toString().includes(part) : super.includes(part);
  }
}

/** As much of Node's Buffer as generators use on a file's content. */
export type Buffer = Bytes;
export const Buffer = Object.assign(Bytes, {
  isBuffer: (value: unknown): boolean => value instanceof Bytes,
  byteLength: (text: string): number => bytesOf(text).byteLength,
  concat: (parts: Uint8Array[]): Buffer => new Bytes(parts.flatMap((part) => Array.from(part))),
});

export function toBuffer(content: string | ArrayBuffer | ArrayLike<number>, encoding?: string): Buffer {
  if (content === undefined || content === null || (typeof content !== "string" && typeof content !== "object")) {
    throw new TypeError(`content must be a string or a Buffer, not ${String(content)}`);
  }
  return new Bytes((typeof content === "string" ? bytesOf(content, encoding) : content) as ArrayBuffer);
}
Object.defineProperty(Buffer, "from", { value: toBuffer });
