import { posix } from "node:path";
import { each, secretsFor } from "../docker/cli.ts";

export interface BuildSpec {
  image: string;
  platform: string;
  commit: string;
  labels: string[];
  push: boolean;
  cache: "off" | "read" | "write";
  /** Where the tool leaves its result: the digest's file, or ko's archive. */
  resultFile: string;
  context: string;
  dockerfile: string;
  target?: string;
  buildArgs: string[];
  buildSecrets: Record<string, string>;
  bakeFile?: string;
  set: string[];
  koImportpath: string;
  sbom: boolean;
  /** Named contexts, as name=source. */
  contexts: string[];
  /** Without a push, also leave the image in this folder, for others to build on. */
  layout?: string;
}

export const architectureOf = (platform: string): string => platform.split("/").slice(1).join("-");

export const dockerfileOf = ({ context, dockerfile }: { context: string; dockerfile: string }): string =>
  posix.isAbsolute(dockerfile) ? dockerfile : posix.join(context, dockerfile);

/** What `build` and `bake` share, by the name of `build`'s flag. */
function settings({ image, platform, push, cache, sbom }: BuildSpec) {
  // GitHub's own cache needs a token that only JavaScript actions are given.
  const store = `type=registry,ref=${image}:buildcache-${architectureOf(platform)}`;
  return {
    output: push ? `type=image,name=${image},push-by-digest=true,name-canonical=true,push=true` : "type=docker",
    "cache-from": cache === "off" ? [] : [store],
    "cache-to":
      cache === "write" ? [`${store},mode=max,ignore-error=true,image-manifest=true,oci-mediatypes=true`] : [],
    // Provenance is attested for the merged index, by GitHub.
    flags: ["--progress=plain", "--provenance=false", ...(sbom && push ? ["--sbom=true"] : [])],
  };
}

const layoutOf = ({ layout }: BuildSpec) => (layout ? [`type=oci,tar=false,dest=${layout}`] : []);

export function buildCommand(spec: BuildSpec): string[] {
  const { output, flags, ...cache } = settings(spec);
  return [
    ...[
      "docker",
      "buildx",
      "build",
      ...flags,
      `--metadata-file=${spec.resultFile}`,
      `--platform=${spec.platform}`,
      `--output=${output}`,
    ],
    ...each("--output", layoutOf(spec)),
    `--file=${dockerfileOf(spec)}`,
    ...each("--target", spec.target ? [spec.target] : []),
    ...each("--tag", spec.push ? [] : [`${spec.image}:${spec.commit}`]),
    ...each("--build-arg", spec.buildArgs),
    ...each("--secret", secretsFor(spec.buildSecrets).specs),
    ...each("--label", spec.labels),
    ...each("--build-context", spec.contexts),
    ...Object.entries(cache).flatMap(([name, values]) => each(`--${name}`, values)),
    ...["--", spec.context],
  ];
}

export const bakeBase = ({ bakeFile, set }: BuildSpec): string[] => [
  "docker",
  "buildx",
  "bake",
  ...each("--file", bakeFile ? [bakeFile] : []),
  ...each("--set", set),
];

/** `target` is the one that makes the image. The targets that it builds upon get only the platform, the arguments and the contexts. */
export function bakeCommand(spec: BuildSpec, target: string): string[] {
  const { output, flags, ...cache } = settings(spec);
  const own = [
    ...[output, ...layoutOf(spec)].map((each) => `output=${each}`),
    // A push by digest refuses any tag.
    `tags=${spec.push ? "" : `${spec.image}:${spec.commit}`}`,
    ...spec.labels.map((label) => `labels.${label}`),
    ...each("secrets+", secretsFor(spec.buildSecrets).specs),
    ...Object.entries(cache).flatMap(([name, values]) => each(name, values)),
  ];
  const overrides = [
    `*.platform=${spec.platform}`,
    ...spec.buildArgs.map((line) => `*.args.${line}`),
    ...spec.contexts.map((context) => `*.contexts.${context}`),
    ...own.map((line) => `${target}.${line}`),
  ];
  return [...bakeBase(spec), ...flags, `--metadata-file=${spec.resultFile}`, ...each("--set", overrides), "--", target];
}

export function koCommand({ platform, commit, labels, push, resultFile, koImportpath, sbom }: BuildSpec): string[] {
  // ko cannot push without a tag, and it reads a label as a line of CSV.
  const destination = push
    ? [`--tags=${commit}-${architectureOf(platform)}`]
    : [`--tags=${commit}`, "--push=false", `--tarball=${resultFile}`];
  const quoted = labels.map((label) => `"${label.replaceAll('"', '""')}"`);
  return [
    "ko",
    "build",
    "--bare",
    `--platform=${platform}`,
    `--sbom=${sbom && push ? "spdx" : "none"}`,
    ...destination,
    ...each("--image-label", quoted),
    "--",
    koImportpath,
  ];
}
