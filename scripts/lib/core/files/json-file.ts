import type { DataFile } from "./data.ts";
import { LIMITS, tooDeep } from "./limits.ts";
import type { TextFile } from "./text-file.ts";

const countKeys = (json: string) => json.replace(/"(?:[^"\\]|\\.)*"|[^":]+/g, "").length;

/** Whatever walks the values later does so by recursion. */
function requireShallow(file: TextFile): void {
  const { text } = file;
  const brackets = text.replace(/"(?:[^"\\\n]|\\.)*"?|[^"[\]{}]+/g, "");
  let depth = 0;
  for (const bracket of brackets) {
    depth = bracket === "[" || bracket === "{" ? depth + 1 : Math.max(0, depth - 1);
    if (depth > LIMITS.nesting) throw tooDeep({ file: file.name });
  }
}

/** Plain JSON skips the parser that knows positions until one is asked for, since it is slow to load and to run. */
export function parseJson(file: TextFile): DataFile {
  requireShallow(file);
  let tree: DataFile | undefined;
  const withPositions = () => {
    tree ??= (require("./json-tree.ts") as typeof import("./json-tree.ts")).parseJsonTree(file);
    return tree;
  };
  try {
    const value = JSON.parse(file.text);
    // JSON.parse drops a repeated key without a word.
    const nothingLost = countKeys(file.text) === countKeys(JSON.stringify(value));
    if (nothingLost) return { value, locate: (path, part) => withPositions().locate(path, part) };
  } catch {
    // Comments, trailing commas and errors are the other parser's business.
  }
  return withPositions();
}
