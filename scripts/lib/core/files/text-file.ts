import {
  chmodSync,
  closeSync,
  existsSync,
  lstatSync,
  mkdirSync,
  openSync,
  readFileSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname } from "node:path";
import { Failure, type Location, messageOf, UsageError } from "../messages/errors.ts";
import { LIMITS, requireSize } from "./limits.ts";

export interface TextFile {
  name: string;
  /** Without the byte-order mark; line ends are as they were. */
  text: string;
  encoding: "utf-8" | "utf-16le" | "utf-16be" | "latin1";
  byteOrderMark: boolean;
}

export function locate({ name, text }: Pick<TextFile, "name" | "text">, offset: number): Required<Location> {
  const lines = text.slice(0, offset).split(/\r\n?|\n/);
  return { file: name, line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

function detectEncoding(bytes: Uint8Array): TextFile["encoding"] {
  const [first, second] = bytes;
  // Without a mark, UTF-16 gives itself away by the zero byte in its first character.
  if ((first === 0xff && second === 0xfe) || (first && second === 0)) return "utf-16le";
  if ((first === 0xfe && second === 0xff) || (first === 0 && second)) return "utf-16be";
  return "utf-8";
}

const checkSize = (name: string, size: number) => requireSize(size, LIMITS.textBytes, "The file", { file: name });

/** A pipe, like a file of the kernel's, tells no size beforehand. */
function readUpToLimit(name: string): Buffer {
  const [descriptor, pieces] = [openSync(name, "r"), [] as Buffer[]];
  try {
    for (let size = 0; ; ) {
      const piece = Buffer.allocUnsafe(64 * 1024);
      const length = readSync(descriptor, piece);
      if (!length) return Buffer.concat(pieces);
      pieces.push(piece.subarray(0, length));
      size += length;
      checkSize(name, size);
    }
  } finally {
    closeSync(descriptor);
  }
}

interface Reading {
  /** For formats in which any bytes may stand: what is not UTF-8 is kept byte for byte. */
  orLatin1?: boolean;
}

export function decodeText(name: string, bytes: Uint8Array, { orLatin1 }: Reading = {}): TextFile {
  checkSize(name, bytes.length);
  const encoding = detectEncoding(bytes);
  const decode = (fatal: boolean) =>
    new TextDecoder(encoding as Bun.Encoding, { fatal, ignoreBOM: true }).decode(bytes);
  let text: string;
  try {
    text = decode(true);
  } catch {
    if (orLatin1)
      return { name, text: Buffer.from(bytes).toString("latin1"), encoding: "latin1", byteOrderMark: false };
    const lossy = decode(false);
    const place = locate({ name, text: lossy }, lossy.indexOf("\ufffd"));
    throw new UsageError(`This is not valid ${encoding.toUpperCase()}. Save the file as UTF-8.`, place);
  }
  if (text.includes("\0")) throw new UsageError("This is not a text file. Save it as UTF-8.", { file: name });
  const byteOrderMark = text.startsWith("\ufeff");
  return { name, text: byteOrderMark ? text.slice(1) : text, encoding, byteOrderMark };
}

/** `undefined` when there is no such file. */
export function readTextFile(name: string, reading?: Reading): TextFile | undefined {
  try {
    const stats = statSync(name, { throwIfNoEntry: false });
    if (!stats) return undefined;
    if (stats.isDirectory()) throw new UsageError("This is a folder. Name a file.", { file: name });
    // A person may name a pipe or /dev/stdin. A link to one is a pull request's, and might never end.
    if (!stats.isFile() && !name.startsWith("/dev/") && lstatSync(name).isSymbolicLink())
      throw new UsageError("This is a link to a device or a pipe. Name a file.", { file: name });
    checkSize(name, stats.size);
    return decodeText(name, stats.isFile() && stats.size ? readFileSync(name) : readUpToLimit(name), reading);
  } catch (error) {
    throw error instanceof UsageError ? error : new UsageError(`Cannot read it: ${messageOf(error)}`, { file: name });
  }
}

export function requireTextFile(name: string): TextFile {
  const file = readTextFile(name);
  if (!file) throw new UsageError("There is no such file.", { file: name });
  return file;
}

/** The text in the encoding that the file came in. */
export function encodeText({ text, encoding, byteOrderMark }: Omit<TextFile, "name">): Buffer {
  const bytes = Buffer.from(byteOrderMark ? `\ufeff${text}` : text, encoding === "utf-16be" ? "utf-16le" : encoding);
  return encoding === "utf-16be" ? bytes.swap16() : bytes;
}

export const newTextFile = (name: string, text = ""): TextFile => ({
  name,
  text,
  encoding: "utf-8",
  byteOrderMark: false,
});

/** Replaces the file in one step, so that a failure leaves the old one. A link is followed and the mode kept. */
export function writeTextFile(file: TextFile): void {
  const stats = statSync(file.name, { throwIfNoEntry: false });
  if (stats && !stats.isFile())
    throw new UsageError("This is not a regular file, so it is not replaced.", { file: file.name });
  const mode = stats?.mode;
  const path = mode === undefined ? file.name : realpathSync(file.name);
  const draft = `${path}.${process.pid}.tmp`;
  try {
    mkdirSync(dirname(path), { recursive: true });
    // Never through a link that someone has put at the draft's name.
    writeFileSync(draft, encodeText(file), { flag: "wx" });
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, path);
  } catch (error) {
    if (existsSync(draft)) rmSync(draft);
    throw new Failure(`Cannot write it: ${messageOf(error)}`, { file: file.name });
  }
}

/** Another tool's file, in whatever encoding. Empty when there is none. */
export const textOfFile = (path: string): string => readTextFile(path, { orLatin1: true })?.text ?? "";
