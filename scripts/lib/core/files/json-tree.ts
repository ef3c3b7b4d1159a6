import { findNodeAtLocation, type Node, type ParseError, parseTree, printParseErrorCode } from "jsonc-parser";
import { UsageError } from "../messages/errors.ts";
import type { DataFile } from "./data.ts";
import { locate, type TextFile } from "./text-file.ts";

const ADVICE: Partial<Record<ReturnType<typeof printParseErrorCode>, string>> = {
  InvalidSymbol: "Put keys and text in straight double quotes.",
  PropertyNameExpected: "Put a key in double quotes here.",
  ValueExpected: "Put a value here.",
  ColonExpected: "Put a colon after the key.",
  CommaExpected: "Put a comma before this.",
  CloseBraceExpected: "Add the closing }.",
  CloseBracketExpected: "Add the closing ].",
  EndOfFileExpected: "Remove what follows the last closing bracket.",
  UnexpectedEndOfComment: "Close the comment with */.",
  UnexpectedEndOfString: "Close the quotes on this line; write a line break as \\n.",
  InvalidEscapeCharacter: "Write a backslash as \\\\.",
  InvalidCharacter: "Write a tab as \\t.",
};

function valueOfNode(node: Node, file: TextFile): unknown {
  if (node.type === "array") return node.children?.map((child) => valueOfNode(child, file));
  if (node.type !== "object") return node.value;
  const fields = new Map<string, unknown>();
  for (const property of node.children ?? []) {
    const [key, value] = property.children as [Node, Node];
    if (fields.has(key.value)) {
      const problem = `The key "${key.value}" stands twice, and one would hide the other. Rename or remove one.`;
      throw new UsageError(problem, locate(file, key.offset));
    }
    fields.set(key.value, valueOfNode(value, file));
  }
  return Object.fromEntries(fields);
}

export function parseJsonTree(file: TextFile): DataFile {
  const errors: ParseError[] = [];
  const root = parseTree(file.text, errors, { allowTrailingComma: true });
  const [error] = errors;
  if (error || !root) {
    const { offset = 0, length = 0 } = error ?? {};
    const found = length ? JSON.stringify(file.text.slice(offset, offset + Math.min(length, 40))) : "the end";
    const advice = (error && ADVICE[printParseErrorCode(error.error)]) ?? "Correct the value.";
    throw new UsageError(`Not valid JSON at ${found}. ${advice}`, locate(file, offset));
  }
  return {
    value: valueOfNode(root, file),
    locate(path, part) {
      let node: Node | undefined;
      for (let depth = path.length; !node; depth--) node = findNodeAtLocation(root, path.slice(0, depth));
      return locate(file, (part === "key" && node.parent?.type === "property" ? node.parent : node).offset);
    },
  };
}
