// Makes one Dockerfile use the images that this run has built, and the digests that its key was made of.
import { Failure } from "../../core/messages/errors.ts";
import { splitPair } from "../../core/messages/words.ts";
import { type Dockerfile, readDockerfile } from "../dockerfile/instructions.ts";
import { type Build, contextName, type ImageUse, needsOf } from "../dockerfile/needs.ts";
import { usesOf } from "../dockerfile/references.ts";
import type { BuildRequest } from "./request.ts";

export interface Substitutions {
  /** Named contexts, as name=source. */
  contexts: string[];
  buildArgs: string[];
  /** The Dockerfile's text, where it had to be changed. */
  rewritten?: string;
  /** The names of the bases that it uses. */
  usedBases: string[];
}

type Replacements = Pick<BuildRequest, "bases" | "pins">;

function stageNames({ instructions }: Dockerfile): Set<string | undefined> {
  const stages = instructions.filter(({ keyword }) => keyword === "FROM");
  return new Set(stages.map(({ rest }) => rest.split(/\s+/)[2]?.toLowerCase()));
}

/** The text with the alias in the place of that one use of an image. Every line keeps its number. */
function withAlias(text: string, { instructions }: Dockerfile, { name, line }: ImageUse, alias: string): string {
  const at = instructions.findIndex((each) => each.line === line);
  const { keyword, rest = "" } = instructions[at] ?? {};
  const lines = text.split("\n");
  const end = (instructions[at + 1]?.line ?? lines.length + 1) - 1;
  const typed =
    keyword === "FROM"
      ? new RegExp(`(?<=\\s)${RegExp.escape(rest.split(/\s+/)[0] ?? "")}(?=[\\s\\\\]|$)`)
      : new RegExp(`(?<=from=["']?)${RegExp.escape(name)}(?=[\\s,"'])`, "i");
  const own = lines.slice(line - 1, end);
  const holding = own.findIndex((each) => !/^\s*#/.test(each) && typed.test(each));
  if (holding < 0)
    throw new Failure(`Line ${line} uses the image ${name}, and a stage has that name too. Rename the stage.`);
  return lines.with(line - 1 + holding, own[holding]?.replace(typed, alias) ?? "").join("\n");
}

/** For each use of an image that has to be redirected, where to. */
function sourcesFor(uses: ImageUse[], { bases, pins }: Replacements): Map<ImageUse, string> {
  const sources = new Map<ImageUse, string>();
  for (const base of bases) {
    for (const use of usesOf(base, uses)) {
      if (sources.has(use))
        throw new Failure(
          `${use.reference} could mean two of its bases. Write the image's own name there, such as ${base.name}.`,
        );
      sources.set(use, base.reference.includes("://") ? base.reference : `docker-image://${base.reference}`);
    }
  }
  for (const use of uses.filter((each) => !sources.has(each) && !each.reference.includes("@"))) {
    if (pins[use.reference]) sources.set(use, `docker-image://${pins[use.reference]}`);
  }
  return sources;
}

/** Throws Unresolved. */
export function substitutionsFor(text: string, build: Build, replacements: Replacements): Substitutions {
  const dockerfile = readDockerfile(text);
  const uses = needsOf(text, { ...build, imagesOnly: true }).images;
  const stages = stageNames(dockerfile);
  const contexts = new Map<string, string>();
  let rewritten: string | undefined;
  for (const [use, source] of sourcesFor(uses, replacements)) {
    const name = use.context ?? contextName(use.name);
    // A context also replaces the stage of its name, so `FROM alpine AS alpine` would be left with bare alpine.
    const wouldReplaceStage = !use.context && stages.has(name);
    const alias = `slipway-image-${name}`;
    if (wouldReplaceStage) rewritten = withAlias(rewritten ?? text, dockerfile, use, alias);
    contexts.set(wouldReplaceStage ? alias : name, source);
  }
  const frontend = new Map(build.buildArgs?.map(splitPair)).get("BUILDKIT_SYNTAX") || dockerfile.frontend;
  const pinnedFrontend = frontend && replacements.pins[frontend];
  return {
    contexts: [...contexts].map((pair) => pair.join("=")),
    buildArgs: pinnedFrontend ? [`BUILDKIT_SYNTAX=${pinnedFrontend}`] : [],
    rewritten,
    usedBases: replacements.bases.filter((base) => usesOf(base, uses).length).map(({ name }) => name),
  };
}
