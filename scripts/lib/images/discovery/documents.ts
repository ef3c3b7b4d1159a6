import { parseAllDocuments } from "yaml";
import { LIMITS } from "../../core/files/limits.ts";
import { valueOfYaml } from "../../core/files/yaml-values.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import type { Checkout } from "../inference/checkout.ts";
import { asideFolder } from "./aside.ts";
import type { PassedOver, Reading } from "./statement.ts";

export const textOf = (checkout: Checkout, path: string): string => unlessUnresolved(() => checkout.read(path)) ?? "";

/** Another tool's file, which need not be plain YAML: templates and that tool's own tags are common. */
export function documentsOf(checkout: Checkout, path: string): unknown[] | PassedOver {
  const text = textOf(checkout, path).replace(/\r(?!\n)/g, "\n");
  if (text.length > LIMITS.yamlBytes) return { what: path, why: "it is too large to read" };
  const documents = parseAllDocuments(text, {
    merge: true,
    uniqueKeys: false,
    logLevel: "silent",
    prettyErrors: false,
  });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) return { what: path, why: `it is not valid YAML: ${error.message}` };
  try {
    return documents.map((document) => valueOfYaml(document, { name: path, text }, { mayRepeatKeys: true }));
  } catch {
    return { what: path, why: "its aliases cannot be expanded" };
  }
}

/** Reads each document of each file whose path matches, outside the folders that hold nothing to ship. */
export function readEach(
  checkout: Checkout,
  pattern: RegExp,
  read: (document: unknown, path: string) => Reading[],
): Reading[] {
  return checkout.files.paths
    .filter((path) => pattern.test(path) && !asideFolder(checkout, path))
    .flatMap((path) => {
      const documents = documentsOf(checkout, path);
      return Array.isArray(documents) ? documents.flatMap((document) => read(document, path)) : documents;
    });
}
