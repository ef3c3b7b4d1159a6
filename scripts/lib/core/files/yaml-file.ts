import { isMap, isNode, isScalar, isSeq, parseDocument, visit, type YAMLError } from "yaml";
import { UsageError } from "../messages/errors.ts";
import type { DataFile } from "./data.ts";
import { locate, type TextFile } from "./text-file.ts";

const QUOTE_IT = "Put a value that starts with !, * or { in quotes.";

const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  TAG_RESOLVE_FAILED: QUOTE_IT,
  BAD_ALIAS: QUOTE_IT,
  DUPLICATE_KEY: "Rename or remove one.",
  TAB_AS_INDENT: "Indent with spaces.",
};

export function parseYaml(file: TextFile): DataFile {
  const refuse = (problem: string, offset = 0) => new UsageError(`Not valid YAML: ${problem}`, locate(file, offset));
  // A lone CR is a line end to old editors, but not to this parser. The swap keeps every offset.
  const document = parseDocument(file.text.replace(/\r(?!\n)/g, "\n"), { merge: true, prettyErrors: false });
  // An unquoted `!docs/**` only draws a warning from the parser, and would be read as an empty string.
  const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
  if (error) throw refuse(`${error.message}. ${ADVICE[error.code] ?? "Check indentation and quotes."}`, error.pos[0]);
  visit(document, {
    Alias(_, alias) {
      if (!alias.resolve(document)) throw refuse(`*${alias.source} names no anchor. ${QUOTE_IT}`, alias.range?.[0]);
    },
  });

  let value: unknown;
  try {
    value = document.toJS({ maxAliasCount: 100_000 });
    // Refuses an anchor that contains itself.
    JSON.stringify(value);
  } catch {
    throw refuse("its aliases cannot be expanded. Write the values out.");
  }

  return {
    value,
    locate(path, part) {
      let node: unknown = document.contents;
      let key: unknown;
      for (const step of path) {
        const pair = isMap(node) && node.items.find((item) => isScalar(item.key) && `${item.key.value}` === step);
        const child = pair ? pair.value : isSeq(node) && node.get(step, true);
        if (!child) break;
        [node, key] = [child, pair ? pair.key : undefined];
      }
      const target = part === "key" && key ? key : node;
      return locate(file, (isNode(target) && target.range?.[0]) || 0);
    },
  };
}
