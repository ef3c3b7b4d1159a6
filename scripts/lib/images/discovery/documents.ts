// The repository's files, for discovery. One that cannot be read is named, and stops nothing.
import { parseAllDocuments, parseDocument } from "yaml";
import { LIMITS } from "../../core/files/limits.ts";
import { readTextFile } from "../../core/files/text-file.ts";
import { valueOfYaml } from "../../core/files/yaml-values.ts";
import { UsageError, unlessRefused } from "../../core/messages/errors.ts";
import type { Tree } from "../../projects/shell/disk.ts";
import { isPresent } from "../checks/faults.ts";
import type { Checkout } from "../inference/checkout.ts";
import { asideFolder } from "./aside.ts";
import type { PassedOver, Reading } from "./statement.ts";

/** Each file that was asked for and could not be read. */
export const unreadableIn = (checkout: Checkout): PassedOver[] => checkout.remember("unreadable", () => []);

function read(checkout: Checkout, path: string): string | undefined {
  if (!checkout.files.has(path) && !checkout.linksOnTheWay(path).length) return undefined;
  return checkout.remember(`text ${path}`, () => {
    try {
      return readTextFile(`${checkout.root}/${path}`)?.text;
    } catch (error) {
      if (!(error instanceof UsageError)) throw error;
      const place = error.location?.line ? ` (line ${error.location.line})` : "";
      unreadableIn(checkout).push({ what: path, why: `it cannot be read${place}. ${error.message}` });
      return undefined;
    }
  });
}

export const textOf = (checkout: Checkout, path: string): string => read(checkout, path) ?? "";

export const treeOf = (checkout: Checkout): Tree => ({
  paths: checkout.files.paths,
  read: (path) => read(checkout, path),
  has: (path) => isPresent(checkout, path),
});

export function declaresArgument(dockerfile: string, name: string): boolean {
  return new RegExp(`^\\s*ARG\\s.*\\b${RegExp.escape(name)}\\b`, "im").test(dockerfile.replace(/\\\r?\n/g, " "));
}

/** GitHub lets a quoted text's later lines stand as far left as its key, and YAML does not. */
function leniently(text: string): unknown[] | undefined {
  const mended = text.replace(/^( *)(?:- )?[\w-]+: +(?:"[^"]*"|'[^']*'|[[{][^\]}]*[\]}])/gm, (entry, indent) =>
    entry.replaceAll("\n", `\n${indent}    `),
  );
  const document = parseDocument(mended, { logLevel: "silent" });
  return mended === text || document.errors.length
    ? undefined
    : unlessRefused(() => [valueOfYaml(document, { name: "", text: mended })]);
}

/** Another tool's file, which need not be plain YAML: templates and that tool's own tags are common. */
export function documentsIn(path: string, typed = ""): unknown[] | PassedOver {
  const text = typed.replace(/\r(?!\n)/g, "\n");
  if (text.length > LIMITS.yamlBytes) return { what: path, why: "it is too large to read" };
  const documents = parseAllDocuments(text, {
    merge: true,
    uniqueKeys: false,
    logLevel: "silent",
    prettyErrors: false,
  });
  const [error] = documents.flatMap(({ errors }) => errors);
  if (error) return leniently(text) ?? { what: path, why: `it is not valid YAML: ${error.message}` };
  try {
    return documents.map((document) => valueOfYaml(document, { name: path, text }, { mayRepeatKeys: true }));
  } catch {
    return { what: path, why: "its aliases cannot be expanded" };
  }
}

export const documentsOf = (checkout: Checkout, path: string): unknown[] | PassedOver =>
  checkout.remember(`documents ${path}`, () => documentsIn(path, textOf(checkout, path)));

/** Reads each document of each file whose path matches, outside the folders that hold nothing to ship. */
export function readEach(
  checkout: Checkout,
  pattern: RegExp,
  readDocument: (document: unknown, path: string) => Reading[],
): Reading[] {
  return checkout.files.paths
    .filter((path) => pattern.test(path) && !asideFolder(checkout, path))
    .flatMap((path) => {
      const documents = documentsOf(checkout, path);
      return Array.isArray(documents) ? documents.flatMap((document) => readDocument(document, path)) : documents;
    });
}
