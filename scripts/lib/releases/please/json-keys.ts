import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { applySplices } from "../../core/files/splice.ts";

/** Sets a text in an object that exists. A key that it lacks comes last, laid out as the others are. */
export function withKey(json: string, path: string[], value: string): string {
  const root = parseTree(json, [], { allowTrailingComma: true });
  const holder = root && findNodeAtLocation(root, path.slice(0, -1));
  if (holder?.type !== "object") return json;
  const present = findNodeAtLocation(holder, path.slice(-1));
  if (present)
    return applySplices(json, [
      { start: present.offset, end: present.offset + present.length, text: JSON.stringify(value) },
    ]);

  const last = holder.children?.at(-1);
  const key = JSON.stringify(path.at(-1));
  if (!last) {
    const text = `{${key}:${JSON.stringify(value)}}`;
    return applySplices(json, [{ start: holder.offset, end: holder.offset + holder.length, text }]);
  }
  const before = json.slice(0, last.offset);
  const indent = before.slice(before.trimEnd().length);
  const [name, old] = last.children ?? [];
  const colon = name && old ? json.slice(name.offset + name.length, old.offset) : ": ";
  return applySplices(json, [
    { start: last.offset + last.length, text: `,${indent}${key}${colon}${JSON.stringify(value)}` },
  ]);
}
