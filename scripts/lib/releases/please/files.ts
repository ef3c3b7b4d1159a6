import type { Drafts } from "../stamp/drafts.ts";
import type { Candidate } from "./candidates.ts";
import { stampExtraFiles } from "./extra-files.ts";

/** Writes a version into its package's own files, and into those that the config adds. */
export async function stampVersion(drafts: Drafts, { standing, version }: Candidate, paths: readonly string[]) {
  const target = { ...standing, drafts, version, paths };
  standing.type.write(target);
  await stampExtraFiles(target);
}
