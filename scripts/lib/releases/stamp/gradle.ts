import type { Splice } from "../../core/files/splice.ts";
import { locate } from "../../core/files/text-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import type { Stamper } from "./drafts.ts";

const TEXT = String.raw`"""[\s\S]*?"""|"(?:\$\{[^}\r\n]*\}|\\.|[^"\\\r\n])*"|'(?:\\.|[^'\\\r\n])*'`;
const ASSIGNMENT = String.raw`(?:^|(?<=[{;]))[ \t]*(?:project\.)?version(?:[ \t]*=(?!=)\s*|[ \t]+(?=["']))`;
/** An assignment or a brace, past everything that could only look like one. */
const TOKEN = new RegExp(String.raw`\/\*[\s\S]*?\*\/|\/\/.*|(${ASSIGNMENT})|${TEXT}|(\w*)\s*(\{)|(\})`, "gm");
const EXPRESSION = new RegExp(String.raw`^(?:${TEXT}|\/(?![/*])|[^;{}/"'\r\n])*`);

function replacement(name: string, script: string, start: number, version: string): Splice {
  const expression = (EXPRESSION.exec(script.slice(start))?.[0] ?? "").trimEnd();
  const [code, end] = [expression.replace(new RegExp(TEXT, "g"), '""'), start + expression.length];
  const isOpen = code.split(/[([]/).length !== code.split(/[)\]]/).length || !/[\w")\]!]$/.test(code);
  if (isOpen || /^\s*(\/\/.*\s*)*([+.?:{]|else\b)/.test(script.slice(end))) {
    throw new UsageError(
      "This version is worked out over several lines, so it cannot be replaced. Give it one line, or set it in gradle.properties.",
      locate({ name, text: script }, start),
    );
  }
  const quote = expression.startsWith("'") ? "'" : '"';
  return { start, end, text: quote + version + quote };
}

/** Only the project's own: plugins, dependencies and tools have versions too. */
function placesIn(name: string, script: string, version: string): Splice[] {
  const splices: Splice[] = [];
  const blocks: string[] = [];
  for (const { 1: lead, 2: block = "", 3: opens, 4: closes, index } of script.matchAll(TOKEN)) {
    if (opens) blocks.push(block);
    if (closes) blocks.pop();
    if (lead && blocks.every((each) => each === "allprojects" || each === "subprojects"))
      splices.push(replacement(name, script, index + lead.length, version));
  }
  return splices;
}

export const stampGradle: Stamper = (drafts, folder, version) =>
  [
    ...["build.gradle", "build.gradle.kts"].map((name) =>
      drafts.edit(`${folder}/${name}`, (script) => placesIn(name, script, version)),
    ),
    drafts.replace(`${folder}/gradle.properties`, /(?<=^[ \t]*version[ \t]*[=:][ \t]*)(?![ \t])\S*/m, version),
  ].includes(true);
