import { type Document, isAlias, isCollection, isMap, isNode, isScalar, type Node } from "yaml";
import { UsageError } from "../messages/errors.ts";
import { LIMITS, tooDeep } from "./limits.ts";
import { locate, type TextFile } from "./text-file.ts";

interface Converted {
  value: unknown;
  /** With its aliases written out. */
  size: number;
  depth: number;
}

type Source = Pick<TextFile, "name" | "text">;

const isMergeKey = (key: unknown) =>
  isScalar(key) && (typeof key.value === "symbol" || (key.value === "<<" && key.type === "PLAIN"));

/** In one pass: the library's own looks through the whole document for each alias and each key, and counts no empty list. */
export function valueOfYaml(document: Document, file: Source, { mayRepeatKeys = false } = {}): unknown {
  const anchors = new Map<string, Converted>();
  const begun = new Set<string>();
  let aliases = 0;
  const placeOf = (node: unknown) => locate(file, (isNode(node) && node.range?.[0]) || 0);
  const refuse = (problem: string, node: unknown) => new UsageError(`Not valid YAML: ${problem}`, placeOf(node));

  function follow(name: string, node: Node): Converted {
    const target = anchors.get(name);
    if (!target && begun.has(name))
      throw refuse(`*${name} stands inside its own anchor, so its aliases cannot be expanded.`, node);
    if (!target)
      throw refuse(`*${name} names no anchor above it. Put a value that starts with !, * or { in quotes.`, node);
    if (++aliases > LIMITS.yamlAliases) throw refuse(`it has more than ${LIMITS.yamlAliases} aliases.`, node);
    return target;
  }

  function recordOf(pairs: { key: unknown }[], values: unknown[], keys: unknown[]): Record<string, unknown> {
    const [fields, own] = [new Map<string, unknown>(), new Set<string>()];
    for (const [at, { key }] of pairs.entries()) {
      const [name, value] = [
        `${typeof keys[at] === "object" ? JSON.stringify(keys[at]) : String(keys[at])}`,
        values[at],
      ];
      if (isMergeKey(key)) {
        for (const source of [value].flat()) {
          if (!source || typeof source !== "object") throw refuse("<< takes a map, or a list of maps.", key);
          for (const [each, merged] of Object.entries(source)) fields.getOrInsert(each, merged);
        }
      } else if (own.size === own.add(name).size && !mayRepeatKeys)
        throw refuse("Map keys must be unique. Rename or remove one.", key);
      else fields.set(name, value);
    }
    return Object.fromEntries(fields);
  }

  function convert(node: unknown, level: number): Converted {
    if (isAlias(node)) return follow(node.source, node);
    if (isNode(node) && node.anchor) begun.add(node.anchor);
    if (level > LIMITS.nesting) throw tooDeep(placeOf(node));
    let converted: Converted = { value: isScalar(node) ? node.value : null, size: 1, depth: 0 };
    if (isCollection(node)) {
      const parts = (isMap(node) ? node.items.flatMap(({ key, value }) => [key, value]) : node.items).map((each) =>
        convert(each, level + 1),
      );
      const size = parts.reduce((sum, part) => sum + part.size, 1);
      const depth = 1 + parts.reduce((most, part) => Math.max(most, part.depth), 0);
      if (size > LIMITS.yamlValues)
        throw refuse("its aliases stand for more than a million values. Write fewer.", node);
      if (depth > LIMITS.nesting) throw tooDeep(placeOf(node));
      const values = parts.map(({ value }) => value);
      const half = (odd: number) => values.filter((_, at) => at % 2 === odd);
      converted = { value: isMap(node) ? recordOf(node.items, half(1), half(0)) : values, size, depth };
    }
    // A long text is as dear to repeat as many values.
    if (typeof converted.value === "string") converted.size += converted.value.length >> 5;
    if (isNode(node) && node.anchor) anchors.set(node.anchor, converted);
    return converted;
  }
  return convert(document.contents, 0).value;
}
