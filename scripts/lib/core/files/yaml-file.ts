import { isMap, isNode, isScalar, isSeq, parseDocument, type YAMLError } from "yaml";
import { UsageError } from "../messages/errors.ts";
import type { DataFile } from "./data.ts";
import { LIMITS, requireSize, tooDeep } from "./limits.ts";
import { locate, type TextFile } from "./text-file.ts";
import { valueOfYaml } from "./yaml-values.ts";

const QUOTE_IT = "Put a value that starts with !, * or { in quotes.";

const ADVICE: Partial<Record<YAMLError["code"], string>> = {
  TAG_RESOLVE_FAILED: QUOTE_IT,
  BAD_ALIAS: QUOTE_IT,
  TAB_AS_INDENT: "Indent with spaces.",
};

export function parseYaml(file: TextFile): DataFile {
  const refuse = (problem: string, offset = 0) => new UsageError(`Not valid YAML: ${problem}`, locate(file, offset));
  requireSize(file.text.length, LIMITS.yamlBytes, "This YAML file", { file: file.name });
  // A lone CR is a line end to old editors, but not to this parser. The swap keeps every offset.
  const document = parseDocument(file.text.replace(/\r(?!\n)/g, "\n"), {
    merge: true,
    prettyErrors: false,
    uniqueKeys: false,
  });
  // An unquoted `!docs/**` only draws a warning from the parser, and would be read as an empty string.
  const [error] = [...document.errors, ...document.warnings.filter(({ code }) => code === "TAG_RESOLVE_FAILED")];
  if (error?.code === "RESOURCE_EXHAUSTION") throw tooDeep(locate(file, error.pos[0]));
  if (error) throw refuse(`${error.message}. ${ADVICE[error.code] ?? "Check indentation and quotes."}`, error.pos[0]);
  return {
    value: valueOfYaml(document, file),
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
