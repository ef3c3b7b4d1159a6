// A deb is an ar archive (deb(5)). Its member _gpgorigin signs the others' contents, joined (debsigs(1)).
import { createReadStream, createWriteStream, readFileSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { pipeline } from "node:stream/promises";
import { Failure } from "../../core/messages/errors.ts";
import type { Keyring } from "./keyring.ts";

const [MAGIC, HEADER, SIGNATURE] = ["!<arch>\n", 60, "_gpgorigin"];

interface Member {
  name: string;
  start: number;
  size: number;
}

async function membersOf(path: string): Promise<Member[]> {
  const [file, members] = [Bun.file(path), [] as Member[]];
  const invalid = new Failure("This is not a Debian package, or it is cut short.", { file: path });
  if ((await file.slice(0, MAGIC.length).text()) !== MAGIC) throw invalid;
  for (let at = MAGIC.length; at < file.size; ) {
    const header = await file.slice(at, at + HEADER).text();
    const [start, size] = [at + HEADER, Number(header.slice(48, 58))];
    if (!header.endsWith("`\n") || !(size >= 0 && start + size <= file.size)) throw invalid;
    members.push({ name: header.slice(0, 16).replace(/\/? *$/, ""), start, size });
    at = start + size + (size % 2);
  }
  if (members[0]?.name !== "debian-binary" || members.length < 3) throw invalid;
  return members;
}

async function* contents(path: string, members: Omit<Member, "name">[]) {
  for (const { start, size } of members) if (size) yield* createReadStream(path, { start, end: start + size - 1 });
}

const isSigned = ({ name }: Member) => /^(debian-binary|(control|data)\.tar(\.\w+)?)$/.test(name);

/** Replaces an earlier signature. */
export async function signDeb(path: string, keyring: Keyring): Promise<void> {
  const [joined, signature, next] = [join(keyring.home, "members"), join(keyring.home, "signature"), `${path}.signing`];
  const extract = (members: Member[], to: string) => pipeline(contents(path, members), createWriteStream(to));
  const members = (await membersOf(path)).filter(({ name }) => name !== SIGNATURE);
  await extract(members.filter(isSigned), joined);
  await keyring.sign(joined, signature);

  async function* archive() {
    yield MAGIC;
    for (const { start, size } of members) {
      yield* contents(path, [{ start: start - HEADER, size: HEADER + size }]);
      if (size % 2) yield "\n";
    }
    const bytes = readFileSync(signature);
    const fields: [unknown, number][] = [
      [SIGNATURE, 16],
      [0, 12],
      [0, 6],
      [0, 6],
      [100644, 8],
      [bytes.length, 10],
      ["`\n", 2],
    ];
    yield fields.map(([value, width]) => String(value).padEnd(width)).join("");
    yield bytes;
    if (bytes.length % 2) yield "\n";
  }
  await pipeline(archive(), createWriteStream(next));
  renameSync(next, path);

  const written = await membersOf(path);
  await extract(written.filter(isSigned), joined);
  await extract(
    written.filter(({ name }) => name === SIGNATURE),
    signature,
  );
  await keyring.verify(joined, signature);
  rmSync(joined);
}
