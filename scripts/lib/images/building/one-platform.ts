// docker-build's `build`.
import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { isTrustedRun, readEvent } from "../../core/script/event.ts";
import { serverUrl } from "../../core/system/environment.ts";
import { imageOf } from "../docker/names.ts";
import { OWN_PLATFORM } from "../dockerfile/platforms.ts";
import { readBases } from "./bases.ts";
import { buildImage, describeBuild } from "./build.ts";
import { architectureOf } from "./build-command.ts";
import { lendDotenv } from "./dotenv.ts";
import { checkoutLabels, ociLabels } from "./labels.ts";
import { commitTag, mayPush } from "./prepare.ts";
import type { BuildRequest, Cache } from "./request.ts";

interface Options
  extends Omit<BuildRequest["source"], "namedContexts" | "koFolder" | "koImportPath" | "target" | "bakeFile"> {
  registry?: string;
  imageName: string;
  tag?: string;
  commit?: string;
  platform?: string;
  target?: string;
  bakeFile?: string;
  buildContexts: Record<string, string>;
  buildSecrets: Record<string, string>;
  dotenv: Record<string, string>;
  koWorkingDirectory: string;
  koImportpath: string;
  sourceRepo?: string;
  sbom: boolean;
  cache: boolean;
  push: boolean;
  builtBases: string[];
  baseDir?: string;
  digestDir?: string;
  archive?: string;
  dryRun: boolean;
}

/** What any branch can build must never become the cache of a release, nor may a layer that holds secrets. */
function cacheAccess({ cache, dotenv }: Options, push: boolean): Cache["access"] {
  if (!cache || !push) return "off";
  const isOwnCode = !readEvent().name || isTrustedRun();
  return isOwnCode && !Object.keys(dotenv).length ? "write" : "read";
}

async function requestOf(options: Options): Promise<BuildRequest> {
  const { platform = OWN_PLATFORM, builtBases, sourceRepo = process.env.GITHUB_REPOSITORY } = options;
  const image = imageOf(options);
  const push = mayPush(options.push);
  if (!/^\w+(\/\w+){1,2}$/.test(platform))
    throw new UsageError(`--platform must be one platform, such as linux/arm64, got ${JSON.stringify(platform)}.`);
  if (builtBases.length && !push)
    log.notice(`Nothing is pushed, so this builds on the published ${builtBases.join(" and ")}.`);
  const labels = ociLabels({
    title: options.imageName,
    version: options.tag ?? readEvent().refName,
    source: sourceRepo && `${serverUrl()}/${sourceRepo}`,
  });
  return {
    source: {
      mode: options.mode,
      context: options.context,
      dockerfile: options.dockerfile,
      target: options.target,
      buildArgs: options.buildArgs,
      namedContexts: Object.entries(options.buildContexts),
      env: options.env,
      bakeFile: options.bakeFile,
      set: options.set,
      koFolder: options.koWorkingDirectory,
      koImportPath: options.koImportpath,
    },
    image,
    platform,
    push,
    localTag: await commitTag(options.commit),
    labels: [...labels, ...(await checkoutLabels())],
    annotations: [],
    sbom: options.sbom,
    cache: { access: cacheAccess(options, push), tag: "buildcache", bypass: false },
    secrets: options.buildSecrets,
    bases: push ? readBases(builtBases, options.baseDir) : [],
    pins: {},
    archive: options.archive,
  };
}

export async function buildOnePlatform(options: Options) {
  const { dotenv, digestDir, dryRun } = options;
  const request = await requestOf(options);
  if (Object.keys(dotenv).length && !dryRun) lendDotenv(options.context, dotenv);
  const { digest, reference, report } = await (dryRun ? describeBuild(request) : buildImage(request));
  if (digest && digestDir) await Bun.write(join(digestDir, architectureOf(request.platform)), digest);
  return { outputs: { digest, image_ref: reference }, report };
}
