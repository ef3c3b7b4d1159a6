// https://ko.build/reference/ko_build/

import { posix } from "node:path";
import { listAt, recordAt } from "../../../core/files/data.ts";
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import { type Call, type Outcome, printed } from "../../../projects/shell/outcome.ts";
import { unknown } from "../../../projects/shell/unknown.ts";
import type { Step } from "../../../projects/workflows/followers.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { directives } from "../../inference/go-modules.ts";
import { isWithin } from "../../inference/references.ts";
import { documentsOf } from "../documents.ts";
import { koRecipe, koVariables, referencedPackages } from "../stated/ko.ts";
import { pairsOf, pathFrom } from "../statement.ts";
import type { Engine } from "./engine.ts";
import { itemsOf } from "./outputs.ts";
import { pathIn } from "./paths.ts";

export interface KoCall {
  /** From the repository's root. */
  folder: string;
  main: string;
  repositories: string[];
  naming: { keepsPath: boolean; keepsBase: boolean; isBare: boolean };
  tags: string[];
  platforms: string[];
  labels?: Record<string, string>;
  env: ReadonlyMap<string, string>;
  isPushed: boolean | undefined;
  doubt?: string;
}

const SWITCH =
  /^(-[BPLRv]|--(bare|base-import-paths|preserve-import-paths|push|local|insecure-registry|tag-only|verbose|recursive|disable-optimizations|debug))$/;
/** They change what ko builds, without any template asking for them. */
const TOOL_VARIABLE = /^(KO_DEFAULTBASEIMAGE|KO_CONFIG_PATH|GOFLAGS|CGO_ENABLED|GOEXPERIMENT)$/;

function importPathOf(checkout: Checkout, folder: string): string {
  const module = checkout.findUp(folder, "go.mod");
  const name = directives(module?.text ?? "", "module")[0]?.[0] ?? unknown("the Go module");
  return posix.join(name, posix.relative(module?.folder ?? "", folder));
}

function nameOf(repository: string, importPath: string, { keepsPath, keepsBase, isBare }: KoCall["naming"]): string {
  const base = posix.basename(importPath).toLowerCase();
  if (keepsPath) return `${repository}/${importPath.toLowerCase()}`;
  if (keepsBase) return `${repository}/${base}`;
  return isBare ? repository : `${repository}/${base}-${Bun.MD5.hash(importPath, "hex")}`;
}

function defaultPlatforms(checkout: Checkout, folder: string): string[] {
  const documents = [".ko.yaml", ".ko.yml"].flatMap((name) => documentsOf(checkout, pathFrom(folder, name)));
  return documents.flatMap((document) => listAt(recordAt({ document }, "document"), "defaultPlatforms")).map(String);
}

/** Gives the references that ko prints. */
export function buildWithKo(call: KoCall, step: Step, engine: Engine, checkout: Checkout): string[] {
  const recipe = koRecipe(checkout, call);
  const names = call.repositories.map((each) => nameOf(each, importPathOf(checkout, recipe.dockerfile), call.naming));
  const read = [
    ...koVariables(checkout, call.folder),
    ...[...call.env.keys()].filter((name) => TOOL_VARIABLE.test(name)),
  ];
  const typed = call.platforms.length ? call.platforms : defaultPlatforms(checkout, call.folder);
  const built = {
    ...recipe,
    platforms: typed.map((each) => (each === "all" ? unknown("all of the base image's platforms") : each)),
    labels: call.labels,
    env: Object.fromEntries(read.map((name) => [name, call.env.get(name) ?? ""])),
  };
  const tags = names.flatMap((name) => call.tags.map((tag) => `${name}:${tag}`));
  const { digest } = engine.build(step, built, { tags, isPushed: call.isPushed }, call.doubt);
  return names.map((name) => `${name}@${digest}`);
}

function packagesOf(typed: string[], folder: string, checkout: Checkout): string[] {
  const own = importPathOf(checkout, folder);
  return typed.flatMap((each) => {
    const path = pathFrom(folder, each.replace("ko://", "").replace(own, "."));
    const parent = /^(.*?)\/?\.\.\.$/.exec(path)?.[1];
    if (parent === undefined) return [path];
    return checkout.files.paths
      .filter((file) => file.startsWith(parent) && file.endsWith("/main.go"))
      .map(posix.dirname);
  });
}

export function followKo(call: Call, step: Step, engine: Engine, checkout: Checkout): Outcome | undefined {
  const { positional, values, has } = argumentsOf(call.words.slice(1), (flag) => !SWITCH.test(flag));
  const [verb = "", ...typed] = positional;
  if (call.words[0] !== "ko" || !/^(build|publish|resolve|apply)$/.test(verb)) return undefined;
  const folder = pathIn(engine, call.folder);
  const repository = call.env.get("KO_DOCKER_REPO") ?? unknown("KO_DOCKER_REPO");
  const tags = values("--tags", "-t").flatMap((each) => itemsOf(each));
  const asked = {
    folder,
    repositories: [repository.replace(/\/$/, "")],
    naming: {
      keepsPath: has("-P", "--preserve-import-paths"),
      keepsBase: has("-B", "--base-import-paths"),
      isBare: has("--bare"),
    },
    tags: tags.length ? tags : ["latest"],
    platforms: values("--platform"),
    labels: pairsOf(values("--image-label")),
    env: call.env,
    isPushed: !values("--push").includes("false") && !has("-L", "--local") && !/^k(o|ind)\.local/.test(repository),
    doubt: call.doubt,
  };
  const isOfManifests = /resolve|apply/.test(verb);
  if (isOfManifests) engine.leave(step, "it writes images into manifests, and may publish more than is shown");
  const manifests = values("-f", "--filename").map((path) => pathIn(engine, call.folder, path));
  const referenced = () =>
    referencedPackages(checkout, folder).filter(({ manifest = "" }) =>
      manifests.some((path) => isWithin(path, manifest)),
    );
  const mains = isOfManifests
    ? [...new Set(referenced().map(({ main }) => main))]
    : packagesOf(typed.length ? typed : ["."], folder, checkout);
  const references = mains.flatMap((main) => buildWithKo({ ...asked, main }, step, engine, checkout)).join("\n");
  for (const file of values("--image-refs")) step.job.disk.written.set(posix.resolve(call.folder, file), references);
  return printed(`${references}\n`);
}
