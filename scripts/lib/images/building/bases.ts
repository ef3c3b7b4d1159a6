// How image.yaml's jobs hand a base on to those that are built on it.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { repositoryOf } from "../dockerfile/references.ts";
import type { BuiltBase } from "./request.ts";

export const baseFile = (folder: string, name: string): string => join(folder, encodeURIComponent(name.toLowerCase()));

/** From the files that `tag` left once each base had passed its suites. */
export function readBases(names: readonly string[], folder: string | undefined): BuiltBase[] {
  return names.map((name) => {
    if (!folder) throw new UsageError("--built-bases needs the --base-dir that `tag` wrote them to.");
    const file = baseFile(folder, name);
    if (!existsSync(file)) throw new Failure(`The base image ${name} did not pass, so nothing is built on it.`);
    const reference = readFileSync(file, "utf8").trim();
    return { name, images: [repositoryOf(reference)], reference };
  });
}
