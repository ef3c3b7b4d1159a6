import { parse, stringify } from "yaml";
import { Repo } from "../support/repo.ts";
import { succeed } from "../support/run.ts";
import { PIN } from "./support.ts";

export const FILE = ".github/workflows/caller.yml";
export const DIAL = "epam/ai-dial-ci/.github/workflows";
export const AEROSPIKE = "aerospike/shared-workflows/.github/workflows";
export const OURS = "acme/ci/.github/workflows";

/** Files here write an expression as $[ … ]. */
export const spelled = (text) => text.replace(/\$\[ (.*?) \]/g, (_, inside) => `$\u007b{ ${inside} }}`);
export const callerOf = (jobs, on = "push") => spelled(stringify({ on, jobs }, { lineWidth: 0 }));

export async function migrated(text, { flags = [], files } = {}) {
  const repo = Repo.create({ ...files, [FILE]: text });
  const { stdout, outputs } = await succeed(repo, ["sync", "migrate", ...PIN, ...flags]);
  return { repo, stdout, outputs, text: repo.read(FILE), jobs: parse(repo.read(FILE).replace(/\r\n?/g, "\n")).jobs };
}
