import { withConfig } from "../../scripts/lib/hosts/git/credentials.ts";
import { withoutDocker } from "../plan/support.ts";
import { Repo } from "../support/repo.ts";
import { slipway, succeed } from "../support/run.ts";

export const PIN = ["--source", "acme/ci", "--ref", "v1"];
/** A workflow that calls another repository's makes init fetch that, which must not leave the machine. */
const offline = () => ({ ...withoutDocker(), GIT_ALLOW_PROTOCOL: "file" });
export const sync = (repo, ...args) => slipway(repo, ["sync", ...args], { env: offline() });

/** The variables by which git finds each of the repositories, given as their files by their names, on github.com. */
function hosting(others) {
  const settings = Object.entries(others).map(([name, files]) => {
    const other = Repo.create(files);
    other.git("tag", "v1");
    other.git("config", "uploadpack.allowFilter", "true");
    return [`url.file://${other.folder}.insteadOf`, `https://github.com/${name}.git`];
  });
  return withConfig({}, settings);
}

/** Runs `sync init` in a new repository, acme/shop, which may call `others` at v1. */
export async function initialize(files, tags = [], { others = {}, flags = [] } = {}) {
  const repo = Repo.create(files);
  for (const tag of tags) repo.git("tag", tag);
  repo.git("remote", "add", "origin", "https://github.com/acme/shop");
  const { stdout, outputs } = await succeed(repo, ["sync", "init", ...PIN, ...flags], {
    env: { ...offline(), ...hosting(others) },
  });
  const written = JSON.parse(outputs.written);
  return {
    repo,
    stdout,
    callers: written.flatMap((path) => /workflows\/(.*)\.yaml/.exec(path)?.[1] ?? []).sort(),
    images: written.includes(".github/images.json") ? JSON.parse(repo.read(".github/images.json")).images : {},
  };
}
