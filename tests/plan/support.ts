import { symlinkSync } from "node:fs";
import { join } from "node:path";
import { FileSet } from "../../scripts/lib/core/paths/file-set.ts";
import { filesBySource, inferrer } from "../../scripts/lib/images/inference/infer.ts";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { folderWith, scratch } from "../support/scratch.ts";

export const CONFIG = ".github/images.json";

export const CATALOG = {
  shared_paths: ["Makefile"],
  shared_ko_paths: ["go.mod"],
  images: {
    web: { context: "web", paths: ["web/**"] },
    api: { type: "ko", paths: ["api/**"], tests: ["smoke"] },
    worker: { type: "ko", paths: ["worker/**"] },
  },
};

export const ALL = ["web", "api", "worker"];

/** A monorepo on a fresh branch. */
export function monorepo(catalog = CATALOG, files = {}) {
  const sources = ["Makefile", "go.mod", "README.md", "web/app.ts", "api/main.go", "worker/main.go"];
  const contents = Object.fromEntries(sources.map((path) => [path, `${path}\n`]));
  return Repo.create({ [CONFIG]: catalog, ...contents, ...files }).branch("feature");
}

export async function plan(repo, flags = [], options = {}) {
  const result = await succeed(repo, ["plan", ...flags], options);
  const matrix = JSON.parse(result.outputs.matrix_json);
  const groups = JSON.parse(result.outputs.groups_matrix_json);
  return { ...result, matrix, groups, names: matrix.map((entry) => entry.image_name) };
}

export const planned = async (...args) => (await plan(...args)).names;

export function pullRequest(base, head, name = "pull_request") {
  const payload = { pull_request: { base: { sha: base, ref: "main" }, head: { sha: head, ref: "feature" } } };
  return { event: { name, ref: "refs/pull/7/merge", payload } };
}

/** The files that an entry's build reads, among these. */
export async function infer(files, fields) {
  const all = new FileSet({ paths: Object.keys(files) });
  const inference = await inferrer(folderWith(files), all)(fields);
  return { widened: inference.widened, reads: [...filesBySource(inference, all).values()].flat().sort() };
}

/** The same on every machine: git, and no other program. */
export function withoutDocker() {
  const folder = scratch();
  symlinkSync(Bun.which("git"), join(folder, "git"));
  return { PATH: folder };
}
