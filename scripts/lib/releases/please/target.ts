import { posix } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import type { Drafts } from "../stamp/drafts.ts";
import type { Settings } from "./settings.ts";

/** A package, and the version that is being written into its files. */
export interface Target {
  drafts: Drafts;
  folder: string;
  settings: Settings;
  component: string;
  version: string;
  /** The repository's files. */
  paths: readonly string[];
}

/** A path of the config starts at the package, or after a slash at the repository's root. */
export function pathIn(folder: string, typed: string): string {
  const path = posix.join(typed.startsWith("/") ? "." : folder, typed);
  if (path.startsWith("../")) throw new UsageError(`${typed} lies outside the repository.`);
  return path;
}

/** At any depth in the package. */
export const filesNamed = ({ folder, paths }: Target, ...names: string[]): string[] =>
  paths.filter((path) => names.includes(posix.basename(path)) && (folder === "." || path.startsWith(`${folder}/`)));
