import { existsSync } from "node:fs";
import { join } from "node:path";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { splitPair } from "../../core/messages/words.ts";
import { isTrustedRun, readEvent } from "../../core/script/event.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { serverUrl } from "../../core/system/environment.ts";
import { mustRun, type RunOptions } from "../../core/system/process.ts";
import { Git } from "../../hosts/git/git.ts";
import type { BakeTarget } from "../bake/print.ts";
import { secretsFor, withRegistry } from "../docker/cli.ts";
import { MODES } from "../docker/inputs.ts";
import { imageOf } from "../docker/names.ts";
import { OWN_PLATFORM } from "../dockerfile/platforms.ts";
import { baseContexts, readBases } from "./bases.ts";
import {
  architectureOf,
  type BuildSpec,
  bakeBase,
  bakeCommand,
  buildCommand,
  dockerfileOf,
  koCommand,
} from "./build-command.ts";
import { lendDotenv } from "./dotenv.ts";
import { commitTag, mayPush } from "./prepare.ts";

interface Options
  extends Omit<BuildSpec, "image" | "commit" | "labels" | "cache" | "resultFile" | "platform" | "contexts"> {
  mode: string;
  registry?: string;
  imageName: string;
  tag?: string;
  commit?: string;
  platform?: string;
  env: string[];
  koWorkingDirectory: string;
  sourceRepo?: string;
  cache: boolean;
  builtBases: string[];
  buildContexts: Record<string, string>;
  baseDir?: string;
  /** In place of those two: each base's reference. */
  bases?: Map<string, string>;
  onOutput?: RunOptions["onOutput"];
  dotenv?: Record<string, string>;
  digestDir?: string;
  archive?: string;
  dryRun: boolean;
}

async function labelsFor({
  imageName,
  tag = readEvent().refName,
  sourceRepo = process.env.GITHUB_REPOSITORY,
}: Options): Promise<string[]> {
  // The commit's date rather than today's, so that building a commit again can give the same image.
  const [revision, created] =
    (await new Git(process.cwd()).ask(["log", "-1", "--no-show-signature", "--format=%H %cI"]))?.split(" ") ?? [];
  const labels = {
    title: imageName,
    version: tag,
    revision,
    created,
    source: sourceRepo && `${serverUrl()}/${sourceRepo}`,
  };
  return Object.entries(labels).flatMap(([name, value]) => (value ? `org.opencontainers.image.${name}=${value}` : []));
}

function variablesOf(lines: string[]) {
  const wrong = lines.find((line) => !/^[A-Za-z_]\w*=/.test(line));
  if (wrong) throw new UsageError(`env must hold NAME=value lines, got ${JSON.stringify(wrong)}.`);
  return Object.fromEntries(lines.map(splitPair));
}

/** A group, such as `default`, is fine as long as it stands for one image. */
async function bakeTarget(spec: BuildSpec, where: RunOptions): Promise<[string, BakeTarget]> {
  const name = spec.target ?? "default";
  const { group = {}, target: targets } = JSON.parse(
    await mustRun([...bakeBase(spec), "--print", "--", name], { ...where, quiet: true }),
  );
  const expand = (member: string): string[] =>
    group[member]?.targets.flatMap((inner: string) => (inner === member ? inner : expand(inner))) ?? [member];
  const [target, ...others] = expand(name);
  if (target && !others.length) return [target, targets[target]];
  throw new UsageError(
    `The bake group ${name} builds ${[target, ...others].join(", ")}. Set target to the one that makes this image.`,
  );
}

async function commandFor(
  { mode, context, koWorkingDirectory, env: lines, builtBases, baseDir, buildContexts, bases: given }: Options,
  spec: BuildSpec,
) {
  const env = { ...variablesOf(lines), ...secretsFor(spec.buildSecrets).env };
  const folder = mode === "ko" ? koWorkingDirectory : context;
  if (!existsSync(folder))
    throw new UsageError(
      `${mode === "ko" ? "ko_working_directory" : "context"} names ${folder}, which does not exist.`,
    );
  if (builtBases.length && !spec.push)
    log.notice(`Nothing is pushed, so this builds on the published ${builtBases.join(" and ")}.`);
  const bases = given ?? readBases(spec.push ? builtBases : [], baseDir);
  /** A just-built base comes last, and so wins over a context of the same name. */
  const contextsFor = (dockerfile: string, { target, args = {}, contexts }: BakeTarget) => [
    ...Object.entries(buildContexts).map((pair) => pair.join("=")),
    ...baseContexts(bases, dockerfile, {
      target,
      buildArgs: [...Object.entries(args).map((pair) => pair.join("=")), ...spec.buildArgs],
      contexts: new Map(Object.entries({ ...contexts, ...buildContexts })),
      platforms: [spec.platform],
    }),
  ];
  if (mode === "build")
    return {
      command: buildCommand({ ...spec, contexts: contextsFor(dockerfileOf(spec), { target: spec.target }) }),
      env,
    };
  if (mode === "ko") {
    const [base] = bases.values();
    return {
      command: koCommand(spec),
      cwd: folder,
      env: { ...env, KO_DOCKER_REPO: spec.image, ...(base && { KO_DEFAULTBASEIMAGE: base }) },
    };
  }
  const [target, baked] = await bakeTarget(spec, { cwd: folder, env });
  const dockerfile = dockerfileOf({
    context: join(folder, baked.context ?? "."),
    dockerfile: baked.dockerfile ?? "Dockerfile",
  });
  const contexts = contextsFor(dockerfile, baked);
  return { command: bakeCommand({ ...spec, contexts }, target), cwd: folder, env, target };
}

export async function build(options: Options) {
  const { mode, digestDir, archive } = options;
  const [image, push] = [imageOf(options), mayPush(options.push)];
  const { platform = OWN_PLATFORM } = options;
  if (!/^\w+(\/\w+){1,2}$/.test(platform))
    throw new UsageError(`--platform must be one platform, such as linux/arm64, got ${JSON.stringify(platform)}.`);
  if (!MODES.some((known) => known === mode))
    throw new UsageError(`mode must be one of ${MODES.join(", ")}, got ${JSON.stringify(mode)}.`);
  const { dotenv = {} } = options;
  // What any branch can build must never become the cache of a release, nor may a layer that holds secrets.
  const mayWriteCache = (!readEvent().name || isTrustedRun()) && !Object.keys(dotenv).length;
  const cache = !options.cache || !push ? "off" : mayWriteCache ? "write" : "read";
  const [commit, labels] = await Promise.all([commitTag(options.commit), labelsFor(options)]);
  const spec: BuildSpec = {
    ...options,
    image,
    platform,
    commit,
    labels,
    push,
    cache,
    contexts: [],
    resultFile: join(temporaryFolder(), "result"),
  };
  const { command, target, ...where } = await commandFor(options, spec);
  if (options.dryRun)
    return {
      outputs: { digest: "", image_ref: "" },
      report: `Would run: ${command.map((word) => Bun.$.escape(word)).join(" ")}`,
    };

  if (Object.keys(dotenv).length) lendDotenv(options.context, dotenv);
  const { stdout, output } = await withRegistry(command, { ...where, onOutput: options.onOutput });
  const [, step] = /^(#\d+) exporting cache/m.exec(output) ?? [];
  const cacheError = step && new RegExp(`^${step} ERROR: (.*)`, "m").exec(output)?.[1];
  if (cacheError) log.warning(`The image is pushed, but its build cache is not: ${cacheError}`);

  if (!push) {
    const loaded = `${image}:${commit}`;
    if (mode === "ko") await mustRun(["docker", "load", `--input=${spec.resultFile}`]);
    if (archive) await mustRun(["docker", "save", `--output=${archive}`, loaded]);
    return {
      outputs: { digest: "", image_ref: loaded },
      report: `Built ${loaded} for ${platform}. Nothing was pushed.`,
    };
  }
  const metadata = mode === "ko" ? undefined : await Bun.file(spec.resultFile).json();
  const digest = metadata
    ? (target ? metadata[target] : metadata)?.["containerimage.digest"]
    : /sha256:\w{64}$/.exec(stdout)?.[0];
  if (!digest) throw new Failure(`${command[0]} succeeded but named no digest.`);
  if (digestDir) await Bun.write(join(digestDir, architectureOf(platform)), digest);
  return { outputs: { digest, image_ref: `${image}@${digest}` }, report: `Pushed ${image}@${digest} for ${platform}.` };
}
