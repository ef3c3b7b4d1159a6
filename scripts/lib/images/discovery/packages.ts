// Which package a Dockerfile builds, where its commands show that.
import { posix } from "node:path";
import { argumentsOf } from "../../projects/shell/arguments.ts";
import { UNKNOWN } from "../../projects/shell/unknown.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import { callsIn } from "../dockerfile/calls.ts";
import { flagValues, mountFields, type Needs, pathsOf, type Step } from "../dockerfile/needs.ts";
import { cleanPath } from "../dockerfile/patterns.ts";
import type { Stage } from "../dockerfile/stages.ts";
import { unlessUnresolved } from "../dockerfile/unresolved.ts";
import type { Checkout } from "../inference/checkout.ts";

/** A command that runs where the whole context is at hand. */
interface Command {
  words: string[];
  /** Its folder, from the context. */
  folder: string;
}

const GO_FLAG_WITH_VALUE =
  /^--?(o|p|C|tags|mod|modfile|overlay|pgo|buildmode|compiler|installsuffix|pkgdir|toolexec|(ld|gc|asm|gccgo)flags)$/;
/** These may build anything. */
const OPAQUE = /^(make|mage|task|just|goreleaser|bazel|bash|sh|\.?\/.*|.*\.sh)$/;

/** Where the instruction puts, or mounts, the whole context. */
function placeOfContext({ instruction, expand }: Step): string | undefined {
  const isWhole = (path = ".") => cleanPath(path) === "";
  if (/^(COPY|ADD)$/.test(instruction.keyword)) {
    const paths = pathsOf(instruction);
    return !flagValues(instruction, "from").length && paths.slice(0, -1).some(isWhole)
      ? expand(paths.at(-1) ?? "")
      : undefined;
  }
  const mounts = flagValues(instruction, "mount").map(mountFields);
  const bound = mounts.find(
    (fields) => !fields.has("from") && (fields.get("type") ?? "bind") === "bind" && isWhole(fields.get("source")),
  );
  return bound && expand(bound.get("target") ?? "");
}

function commandsOnContext(steps: Step[]): Command[] {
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

function goPackagesOf(commands: Command[]): string[] {
  const uses = commands.filter(({ words }) => /^(xx-)?go$/.test(words[0] ?? ""));
  if (
    commands.some(({ words }) => OPAQUE.test(words[0] ?? "")) ||
    uses.some(({ words }) => /^(generate|test|tool)$/.test(words[1] ?? ""))
  )
    return [];
  const built = uses
    .filter(({ words }) => /^(build|install|run)$/.test(words[1] ?? ""))
    .flatMap(({ words, folder }) => {
      const { positional, values } = argumentsOf(words.slice(2), (flag) => GO_FLAG_WITH_VALUE.test(flag));
      const named = words[1] === "run" ? positional.slice(0, 1) : positional;
      // With a version, it is a tool from elsewhere.
      return (named.length ? named : ["."])
        .filter((typed) => !typed.includes("@"))
        .map((typed) => {
          const isImportPath = /^\w[^/]*\.\w+\//.test(typed);
          const path = posix.join(folder, ...values("-C"), typed.replace(/[^/]*\.go$/, "")).replace(/\/$/, "");
          return isImportPath ? typed : typed.startsWith("/") ? UNKNOWN : path === "." ? path : `./${path}`;
        });
    });
  return built.some((path) => path.includes(UNKNOWN) || path.startsWith("./../")) ? [] : [...new Set(built)];
}

/** The packages, by name or folder, that a command of a JavaScript tool selects. */
function selectedBy({ words, folder }: Command): string[] {
  const start = words.findIndex((word) => /^(npm|pnpm|yarn|bun|turbo|nx|lerna)(@.*)?$/.test(word));
  if (start < 0) return [];
  const isNpm = words[start] === "npm";
  const flags = ["--filter", "-F", "--scope", ...(isNpm ? ["--workspace", "-w"] : [])];
  const { positional, values } = argumentsOf(words.slice(start + 1), (flag) => flags.includes(flag));
  const verb = positional.findLastIndex((word) => /^(prune|focus|workspace)$/.test(word));
  const after = verb < 0 ? [] : positional.slice(verb + 1, positional[verb] === "workspace" ? verb + 2 : undefined);
  const typed = [...values(...flags), ...after].map((each) =>
    each.replace(/^\.{3}|\^?\.{3}$/g, "").replace(/^\{(.*)\}$/, "$1"),
  );
  return typed.length || !positional.includes("build") ? typed : [folder];
}

async function workspaceOf(checkout: Checkout, context: string, commands: Command[]): Promise<string | undefined> {
  const selectors = commands.flatMap(selectedBy).filter(Boolean);
  if (!selectors.length) return undefined;
  const members = (await readPackages(`${checkout.root}/${context}`)).filter(({ folder }) => folder !== ".");
  const names = new Set(
    selectors.map(
      (typed) =>
        members.find(({ folder, manifest: { name = "" } }) =>
          [name, name.replace(/^@.*\//, ""), folder].includes(typed.replace(/^\.\//, "")),
        )?.manifest.name,
    ),
  );
  return names.size === 1 ? [...names][0] : undefined;
}

/** The fields that narrow a copy of the whole context. */
export async function narrowingFields(checkout: Checkout, context: string, { steps }: Needs) {
  const commands = unlessUnresolved(() => commandsOnContext(steps)) ?? [];
  const [goPackages, workspace] = [goPackagesOf(commands), await workspaceOf(checkout, context, commands)];
  return { ...(goPackages.length && { go_packages: goPackages }), ...(workspace && { workspace }) };
}
