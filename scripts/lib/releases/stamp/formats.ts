// Each takes a file's text and gives it with the version, or `undefined` where the file has none to set.
import { findNodeAtLocation, parseTree } from "jsonc-parser";
import { applySplices, type Splice } from "../../core/files/splice.ts";

const apply = (text: string, splices: Splice[]) => (splices.length ? applySplices(text, splices) : undefined);

export function stampPackageJson(text: string, version: string): string | undefined {
  const root = parseTree(text);
  const field = (key: string) => root && findNodeAtLocation(root, [key]);
  const [current, name] = [field("version"), field("name")];
  if (current)
    return apply(text, [{ start: current.offset, end: current.offset + current.length, text: `"${version}"` }]);
  // A package that can be published has to have one.
  if (!name?.parent || field("private")?.value === true) return undefined;
  const indent = /\s*$/.exec(text.slice(0, name.parent.offset))?.[0] || " ";
  return apply(text, [{ start: name.offset + name.length, text: `,${indent}"version": "${version}"` }]);
}

// A table's header or a version, past everything that could only look like one.
const TOML =
  /"""[\s\S]*?"""|'''[\s\S]*?'''|^[ \t]*\[+([\w."' -]+)\]+[ \t]*(?:#.*)?$|^([ \t]*["']?version["']?[ \t]*=[ \t]*["'])([^"'\r\n]*)["']|"(?:\\.|[^"\\\r\n])*"|'[^'\r\n]*'|#.*/gm;

export function stampPyproject(text: string, version: string): string | undefined {
  const splices: Splice[] = [];
  let table = "";
  for (const { 1: header, 2: lead, 3: old = "", index } of text.matchAll(TOML)) {
    if (header) table = header.replace(/["' ]/g, "");
    if (lead && (table === "project" || table === "tool.poetry"))
      splices.push({ start: index + lead.length, end: index + lead.length + old.length, text: version });
  }
  return apply(text, splices);
}

const GRADLE =
  /\/\*[\s\S]*?\*\/|\/\/.*|((?:^|(?<=[{;]))[ \t]*(?:project\.)?version(?:[ \t]*=[ \t]*|[ \t]+)["'])([^"'$\r\n]*)["']|"""[\s\S]*?"""|"(?:\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'|(\w*)\s*(\{)|(\})/gm;

/** Only the project's own: plugins, dependencies and tools have versions too. */
export function stampGradleScript(text: string, version: string): string | undefined {
  const splices: Splice[] = [];
  const blocks: string[] = [];
  for (const { 1: lead, 2: old = "", 3: block = "", 4: opens, 5: closes, index } of text.matchAll(GRADLE)) {
    if (opens) blocks.push(block);
    if (closes) blocks.pop();
    if (lead && blocks.every((name) => name === "allprojects" || name === "subprojects")) {
      splices.push({ start: index + lead.length, end: index + lead.length + old.length, text: version });
    }
  }
  return apply(text, splices);
}

export function stampGradleProperties(text: string, version: string): string | undefined {
  const line = /^([ \t]*version[ \t]*[=:][ \t]*)\S*/m;
  return line.test(text) ? text.replace(line, (_, lead) => lead + version) : undefined;
}
