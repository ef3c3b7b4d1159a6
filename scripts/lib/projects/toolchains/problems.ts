import { statSync } from "node:fs";
import { relative, resolve } from "node:path";
import type { Location } from "../../core/messages/errors.ts";

interface Problem extends Location {
  message: string;
}

const FILE = String.raw`(?:file:\/\/)?(?<file>[^\s:()"]+)`;

const FORMS = [
  // ESLint, under a line that names the file
  String.raw`^\s+(?<line>\d+):(?<column>\d+)\s+error\s+(?<message>.*)`,
  // tsc
  String.raw`^${FILE}\((?<line>\d+),(?<column>\d+)\): (?<message>.*)`,
  // PHP, and Python's tracebacks
  String.raw`^(?<message>.*) in ${FILE} on line (?<line>\d+)`,
  String.raw`^\s*File "${FILE}", line (?<line>\d+)`,
  // Most linters and compilers; Checkstyle; Gradle; Ruff's arrow; PHPUnit; a JavaScript stack
  String.raw`^\s*(?:\[[\w:]+\] |e: |:\w+(?=/)|--> |❯ |at (?:.* \()?)*${FILE}:(?<line>\d+)(?::(?<column>\d+))?\)?(?:[: ]+(?:- )?(?<message>.*))?$`,
].map((source) => new RegExp(source));

function projectFile(name: string, folder: string): string | undefined {
  const path = relative(process.cwd(), resolve(folder, name));
  if (path.length > 255 || path.includes("\0") || /^\.\.|(^|\/)(node_modules|vendor|\.venv)\//.test(path))
    return undefined;
  try {
    return statSync(path).isFile() ? path : undefined;
  } catch {
    return undefined;
  }
}

/** The places in the project's own files that a tool's output points at. */
export function findProblems(output: string, most: number, folder = "."): Problem[] {
  const problems = new Map<string, Problem>();
  let [heading, before] = [undefined as string | undefined, ""];
  for (const text of Bun.stripANSI(output)
    .split(/\r?\n/)
    .filter((line) => line.trim() && line.length < 2000)) {
    const { file: name, line, column, message } = FORMS.map((form) => form.exec(text)?.groups).find(Boolean) ?? {};
    const file = name ? projectFile(name, folder) : heading;
    if (!line) [heading, before] = [(/^\S+$/.test(text) && projectFile(text, folder)) || heading, text.trim()];
    else if (file && !/^warning\b/i.test(message ?? "") && !text.startsWith("make")) {
      problems.getOrInsert(`${file}:${line}`, {
        file,
        line: Number(line),
        column: Number(column) || undefined,
        message: message?.trim() || before,
      });
    }
    if (problems.size === most) break;
  }
  return [...problems.values()];
}
