// The command lines of the three tools.
import { posix } from "node:path";
import { each, secretsFor } from "../docker/cli.ts";
import type { BuildRequest } from "./request.ts";

/** What one Dockerfile gets on top of its own settings. */
export interface Overrides {
  contexts: string[];
  buildArgs: string[];
  /** A changed copy, to read in its place. */
  dockerfile?: string;
}

export const architectureOf = (platform: string): string => platform.split("/").slice(1).join("-");

export const dockerfileOf = ({ context, dockerfile }: { context: string; dockerfile: string }): string =>
  posix.isAbsolute(dockerfile) ? dockerfile : posix.join(context, dockerfile);

const namedContextsOf = ({ source }: BuildRequest) => source.namedContexts.map((pair) => pair.join("="));

/** What `build` and `bake` share. */
function buildxSettings({ image, platform, push, cache, sbom, layout, annotations }: BuildRequest, resultFile: string) {
  // GitHub's own cache needs a token that only JavaScript actions are given.
  const store = `type=registry,ref=${image}:${cache.tag}-${architectureOf(platform)}`;
  const byDigest = `type=image,name=${image},push-by-digest=true,name-canonical=true,push=true`;
  const outputs = [push ? byDigest : "type=docker"];
  if (layout) outputs.push(`type=oci,tar=false,dest=${layout}`);
  // Provenance is attested for the merged index, by GitHub.
  const flags = ["--progress=plain", "--provenance=false", `--metadata-file=${resultFile}`];
  if (sbom && push) flags.push("--sbom=true");
  return {
    outputs,
    flags,
    annotations: push ? annotations : [],
    cacheFrom: cache.access === "off" || cache.bypass ? [] : [store],
    cacheTo:
      cache.access === "write" ? [`${store},mode=max,ignore-error=true,image-manifest=true,oci-mediatypes=true`] : [],
  };
}

/** `bypass` has the flags that keep it from the builder's cache. */
export function buildCommand(
  request: BuildRequest,
  overrides: Overrides,
  bypass: string[],
  resultFile: string,
): string[] {
  const { source } = request;
  const { outputs, flags, annotations, cacheFrom, cacheTo } = buildxSettings(request, resultFile);
  return [
    ...["docker", "buildx", "build", ...flags, ...bypass, `--platform=${request.platform}`],
    ...each("--output", outputs),
    `--file=${overrides.dockerfile ?? dockerfileOf(source)}`,
    ...each("--target", source.target ? [source.target] : []),
    ...each("--tag", request.push ? [] : [`${request.image}:${request.localTag}`]),
    ...each("--build-arg", [...source.buildArgs, ...overrides.buildArgs]),
    ...each("--secret", secretsFor(request.secrets).specs),
    ...each("--label", request.labels),
    ...each("--annotation", annotations),
    // Of two contexts with one name, the later wins.
    ...each("--build-context", [...namedContextsOf(request), ...overrides.contexts]),
    ...each("--cache-from", cacheFrom),
    ...each("--cache-to", cacheTo),
    ...["--", source.context],
  ];
}

export const bakeBase = ({ source }: BuildRequest): string[] => [
  ...["docker", "buildx", "bake"],
  ...each("--file", source.bakeFile ? [source.bakeFile] : []),
  ...each("--set", source.set),
];

/** Each target has overrides of its own, since two may mean different images by one name. */
function bakeOverrides(target: string, { contexts, buildArgs, dockerfile }: Overrides): string[] {
  const lines = [...contexts.map((context) => `contexts.${context}`), ...buildArgs.map((line) => `args.${line}`)];
  if (dockerfile) lines.push(`dockerfile=${dockerfile}`);
  const flags = each(
    "--set",
    lines.map((line) => `${target}.${line}`),
  );
  return dockerfile ? [...flags, `--allow=fs.read=${posix.dirname(dockerfile)}`] : flags;
}

/** `target` is the one that makes the image. Those that it builds upon get only the platform, the arguments and the contexts. */
export function bakeCommand(
  request: BuildRequest,
  target: string,
  overrides: Map<string, Overrides>,
  resultFile: string,
): string[] {
  const { outputs, flags, annotations, cacheFrom, cacheTo } = buildxSettings(request, resultFile);
  const forAll = [
    `platform=${request.platform}`,
    ...request.source.buildArgs.map((line) => `args.${line}`),
    ...namedContextsOf(request).map((context) => `contexts.${context}`),
  ];
  const forTarget = [
    ...each("output", outputs),
    // A push by digest refuses any tag.
    `tags=${request.push ? "" : `${request.image}:${request.localTag}`}`,
    ...request.labels.map((label) => `labels.${label}`),
    ...each("annotations", annotations),
    ...each("secrets+", secretsFor(request.secrets).specs),
    ...each("cache-from", cacheFrom),
    ...each("cache-to", cacheTo),
  ];
  return [
    ...bakeBase(request),
    ...flags,
    ...(request.cache.bypass ? ["--no-cache"] : []),
    ...each("--set", [...forAll.map((line) => `*.${line}`), ...forTarget.map((line) => `${target}.${line}`)]),
    ...[...overrides].flatMap(([name, own]) => bakeOverrides(name, own)),
    ...["--", target],
  ];
}

/** ko reads a label as a line of CSV. */
const asCsvField = (text: string) => `"${text.replaceAll('"', '""')}"`;

export function koCommand(request: BuildRequest, resultFile: string): string[] {
  const { platform, localTag, push } = request;
  const destination = push
    ? [`--tags=${localTag}-${architectureOf(platform)}`]
    : [`--tags=${localTag}`, "--push=false", `--tarball=${resultFile}`];
  return [
    ...["ko", "build", "--bare", `--platform=${platform}`],
    `--sbom=${request.sbom && push ? "spdx" : "none"}`,
    ...destination,
    ...each("--image-label", request.labels.map(asCsvField)),
    ...each("--image-annotation", request.annotations.map(asCsvField)),
    ...["--", request.source.koImportPath],
  ];
}
