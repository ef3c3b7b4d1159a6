// The commands of a Dockerfile that run where the context is at hand.
import { posix } from "node:path";
import { UNKNOWN } from "../../../projects/shell/unknown.ts";
import { callsIn } from "../../dockerfile/calls.ts";
import { flagValues, mountFields, pathsOf, type Step } from "../../dockerfile/needs.ts";
import { cleanPath } from "../../dockerfile/patterns.ts";
import type { Stage } from "../../dockerfile/stages.ts";
import { unlessUnresolved } from "../../dockerfile/unresolved.ts";

export interface Command {
  words: string[];
  /** Its folder, from the context. */
  folder: string;
}

/** These may build anything. */
const OPAQUE = /^(make|mage|task|just|goreleaser|bazel|bash|sh|\.?\/.*|.*\.sh)$/;

export const mayBuildAnything = (commands: Command[]): boolean =>
  commands.some(({ words }) => OPAQUE.test(words[0] ?? ""));

/** Where the instruction puts, or mounts, the context: all of it, or a folder in its own place. */
function placeOfContext({ instruction, expand }: Step): string | undefined {
  const isWhole = (path = ".") => cleanPath(path) === "";
  if (/^(COPY|ADD)$/.test(instruction.keyword)) {
    const paths = pathsOf(instruction);
    if (flagValues(instruction, "from").length) return undefined;
    const destination = expand(paths.at(-1) ?? "").replace(/(?<=.)\/$/, "");
    const [only = "", ...others] = paths.slice(0, -1).map(cleanPath);
    if ([only, ...others].includes("")) return destination;
    const keepsPlace = !others.length && `/${destination}`.endsWith(`/${only}`) && !/\.\w+$/.test(only);
    return keepsPlace ? destination.slice(0, -only.length) || "." : undefined;
  }
  const mounts = flagValues(instruction, "mount").map(mountFields);
  const bound = mounts.find(
    (fields) => !fields.has("from") && (fields.get("type") ?? "bind") === "bind" && isWhole(fields.get("source")),
  );
  return bound && expand(bound.get("target") ?? "");
}

export function commandsOnContext(steps: Step[]): Command[] {
  const states = new Map<Stage | undefined, { folder: string; context?: string }>();
  return steps.flatMap((step) => {
    const { keyword, rest } = step.instruction;
    // The base image's own folder is not known, so it gets a name of its own.
    const state = states.getOrInsertComputed(step.stage, () => ({ folder: "/start", ...states.get(step.parent) }));
    if (keyword === "WORKDIR")
      state.folder = posix.resolve(state.folder, unlessUnresolved(() => step.expand(rest)) ?? UNKNOWN);
    const place = placeOfContext(step);
    const context = place === undefined ? state.context : posix.resolve(state.folder, place);
    if (keyword !== "RUN") state.context = context;
    if (keyword !== "RUN" || context === undefined) return [];

    return callsIn(step, state.folder).map(({ words, folder }) => ({ words, folder: posix.relative(context, folder) }));
  });
}
