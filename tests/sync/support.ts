import { withoutDocker } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";

export const PIN = ["--source", "acme/ci", "--ref", "v1"];
export const sync = (repo, ...args) => slipway(repo, ["sync", ...args], { env: withoutDocker() });

/** Runs `sync init` in a new repository, acme/shop. */
export async function initialize(files, tags = []) {
  const repo = Repo.create(files);
  for (const tag of tags) repo.git("tag", tag);
  repo.git("remote", "add", "origin", "https://github.com/acme/shop");
  const { stdout, outputs } = await succeed(repo, ["sync", "init", ...PIN], { env: withoutDocker() });
  const written = JSON.parse(outputs.written);
  return {
    repo,
    stdout,
    callers: written.flatMap((path) => /workflows\/(.*)\.yaml/.exec(path)?.[1] ?? []).sort(),
    images: written.includes(".github/images.json") ? JSON.parse(repo.read(".github/images.json")).images : {},
  };
}
