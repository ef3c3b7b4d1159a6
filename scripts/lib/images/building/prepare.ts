import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { isFromFork, mayLackSecrets, readEvent } from "../../core/script/event.ts";
import { Git } from "../../hosts/git/git.ts";
import { imageOf, imageTag, shortHash } from "../docker/names.ts";

interface Options {
  registry?: string;
  imageName: string;
  tag?: string;
  push: boolean;
  skipArm64: boolean;
  runnerAmd64: string;
  runnerArm64: string;
  scan: string;
  credentials?: string;
}

export function mayPush(wanted: boolean, credentials?: string): boolean {
  if (!wanted) return false;
  if (isFromFork(readEvent())) log.notice("A pull request from a fork is built and tested, and pushed nowhere.");
  else if (credentials === "missing" && mayLackSecrets())
    log.notice("Dependabot's run has no password for the registry, so it builds and tests, and pushes nothing.");
  else return true;
  return false;
}

export async function commitTag(given: string | undefined): Promise<string> {
  const commit = given ?? (await new Git(process.cwd()).ask(["rev-parse", "HEAD"])) ?? process.env.GITHUB_SHA;
  if (!commit) throw new UsageError("There is no commit here to tag the image with. Pass --commit.");
  return imageTag(commit);
}

/** Settles, before any runner is spent on a build, what the jobs of one image need to agree on. */
export async function prepare(options: Options) {
  const image = imageOf(options);
  const runners = { amd64: options.runnerAmd64, ...(options.skipArm64 ? {} : { arm64: options.runnerArm64 }) };
  const platforms = Object.entries(runners).map(([arch, runner]) => ({ platform: `linux/${arch}`, arch, runner }));
  const push = mayPush(options.push, options.credentials);
  return {
    // Of fixed length, so that a pattern for api's artifacts cannot take api-gateway's.
    outputs: {
      image,
      platforms_json: platforms,
      push,
      severities: options.scan,
      artifact: `image-${shortHash(`${image}:${options.tag}`)}`,
    },
    report: `${image} will be ${push ? "pushed" : "built"} for ${platforms.map(({ platform }) => platform).join(" and ")}.`,
  };
}
