// What decides an image's content besides files: its entry, the arguments that it uses, and the images that it starts from.
import { splitPair } from "../../core/messages/words.ts";
import { type Dockerfile, readDockerfile } from "../dockerfile/instructions.ts";
import { needsOf, type Step } from "../dockerfile/needs.ts";
import { usesOf } from "../dockerfile/references.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import type { Checkout } from "../inference/checkout.ts";
import type { DockerBuild } from "../inference/docker.ts";
import { buildsOf } from "../inference/infer.ts";
import type { KeySubject, Recipe } from "./subject.ts";

/** BuildKit reads these though no stage declares them. */
const PREDEFINED = /^(SOURCE_DATE_EPOCH|BUILDKIT_\w+|(TARGET|BUILD)(PLATFORM|OS|ARCH|VARIANT))$/;

/** A bare name takes its value from the tool's environment. */
function argumentsOf({ buildArgs }: DockerBuild, envLines: string[]): Map<string, string | undefined> {
  const env = new Map(envLines.map(splitPair));
  return new Map(buildArgs.map(splitPair).map(([name, value]) => [name, value ?? env.get(name) ?? process.env[name]]));
}

/** A test for the arguments that the needed stages can see. */
function isReadBy({ instructions }: Dockerfile, steps: Step[]): (name: string) => boolean {
  const firstStage = instructions.findIndex(({ keyword }) => keyword === "FROM");
  const declared = steps
    .flatMap(({ instruction }) => (instruction.keyword === "ARG" ? instruction.rest : []))
    .join(" ");
  // One that stands before FROM counts only through another's value, or a FROM line.
  const expanded = [...instructions.slice(0, firstStage), ...instructions.filter(({ keyword }) => keyword === "FROM")]
    .map(({ flags, rest }) => `${flags} ${rest}`)
    .join(" ");
  return (name) => {
    const word = RegExp.escape(name);
    return (
      PREDEFINED.test(name) ||
      new RegExp(`(^|\\s)${word}(=|\\s|$)`).test(declared) ||
      new RegExp(`\\$\\{?${word}\\b`).test(expanded)
    );
  };
}

/** `hashed` is the same build with placeholders for its stamps. */
function addDockerfile(
  recipe: Recipe,
  checkout: Checkout,
  subject: KeySubject,
  build: DockerBuild,
  hashed: DockerBuild,
) {
  const remote = [...build.contexts.values()].find((source) => /^(https?:|git@|git:|ssh:)/.test(source));
  if (remote) throw new Unresolved(`the context ${remote} may change`);
  const text = build.inline ?? checkout.read(build.dockerfile) ?? "";
  const dockerfile = readDockerfile(text);
  const given = argumentsOf(build, subject.source.env);
  const known = [...given].flatMap(([name, value]) => (value === undefined ? [] : `${name}=${value}`));
  const { steps, images } = needsOf(text, { ...build, buildArgs: [...known, ...subject.source.variedArgs] });

  const isRead = isReadBy(dockerfile, steps);
  const ofTarget = build.name ? ` of bake's target ${build.name}` : "";
  for (const [name, value] of argumentsOf(hashed, subject.hashed.env))
    if (isRead(name)) recipe.parts.set(`the argument ${name}${ofTarget}`, JSON.stringify([value]));
  if (hashed.definition) recipe.parts.set(`bake's target ${build.name}`, hashed.definition);

  const ownBases = new Set(subject.dependsOn.flatMap((base) => usesOf(base, images)));
  for (const use of images) if (!ownBases.has(use)) recipe.outsideBases.add(use.reference);
  const frontend = given.get("BUILDKIT_SYNTAX") || dockerfile.frontend;
  if (frontend) recipe.frontends.add(frontend);
}

/** `withLocalTools` says that this machine is the one that builds. Throws Unresolved. */
export async function recipeOf(checkout: Checkout, subject: KeySubject, withLocalTools: boolean): Promise<Recipe> {
  const { source, hashed } = subject;
  if (source.sourceRef) throw new Unresolved("source_ref is not what is checked out");
  const recipe: Recipe = {
    parts: new Map(Object.entries(hashed.settings)),
    outsideBases: new Set(),
    frontends: new Set(),
  };
  // Every release sets VERSION. Where it matters, it comes back as an argument, in bake's target or through ko's config.
  for (const [name, value] of hashed.env.map(splitPair))
    if (name !== "VERSION" || subject.prepare) recipe.parts.set(`the variable ${name}`, `${value}`);
  if (source.mode === "ko") {
    await (await import("./ko.ts")).addKo(recipe, checkout, subject, withLocalTools);
    return recipe;
  }
  const builds = await buildsOf(checkout, source);
  const hashedBuilds = await buildsOf(checkout, { ...source, buildArgs: hashed.buildArgs, env: hashed.env });
  for (const build of builds) {
    const twin = hashedBuilds.find(({ name }) => name === build.name) ?? build;
    addDockerfile(recipe, checkout, subject, build, twin);
  }
  return recipe;
}
