import { posix } from "node:path";
import { flagValues, type Needs, needsOf, pathsOf, type Step, type Taken } from "../dockerfile/needs.ts";
import { cleanPath, ignoreRules, WILDCARD } from "../dockerfile/patterns.ts";
import { USUAL_PLATFORMS } from "../dockerfile/platforms.ts";
import { Broken, Unresolved, unlessUnresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, inside, repositoryPath } from "../inference/checkout.ts";
import { type DockerBuild, ignoreFileOf, isAddress, wildcardMatcher } from "../inference/docker.ts";

/** Something that would make an image's build fail. */
export interface Fault {
  message: string;
  /** The entry's field that is at fault, or else the Dockerfile's line. */
  field?: "context" | "dockerfile" | "target" | "build_contexts";
  line?: number;
  /** A missing file, from the repository's root, which a step before the build might make. */
  missing?: string;
}

/** A submodule's files are not listed, so whatever lies in one is taken to be there. */
export function isPresent(checkout: Checkout, path: string): boolean {
  return (
    !path ||
    checkout.files.some(wildcardMatcher("", path.replace(/[*?[\\]/g, "\\$&"))) ||
    checkout.linksOnTheWay(path).length > 0
  );
}

function sourceFault(checkout: Checkout, build: DockerBuild, { path: typed, context, line }: Taken): Fault[] {
  const [named, path] = [context && build.contexts.get(context), cleanPath(typed)];
  // A wildcard may match nothing.
  if (!path || WILDCARD.test(path) || /^\.git(\/|$)/.test(path) || (named && isAddress(named))) return [];
  const folder = named ? repositoryPath(named) : build.context;
  const missing = inside(folder, path);
  if (!isPresent(checkout, missing))
    return [{ message: `there is no ${typed} in its context, ${folder || "the root"}`, line, missing }];

  const isIgnored = ignoreRules(named ? "" : ignoreFileOf(checkout, build));
  const files = checkout.files.select(wildcardMatcher(folder, path)).map((file) => posix.relative(folder, file));
  const isAllIgnored = isIgnored(path) && files.every(isIgnored);
  return isAllIgnored ? [{ message: `its ignore file leaves ${typed} out of the context`, line }] : [];
}

/** The ARGs without a value that a command demands, or that make up a whole source or a part of an address. */
function requiredArguments({ instruction, lookup }: Step): string[] {
  const { keyword, rest, body } = instruction;
  const namesIn = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map(([, name = ""]) => name);
  const isFromContext = /^(COPY|ADD)$/.test(keyword) && !flagValues(instruction, "from").length;
  const sources = isFromContext ? pathsOf(instruction).slice(0, -1) : [];
  const names = [
    ...(keyword === "RUN"
      ? namesIn(`${rest}\n${body}`, /\$\{(\w+):?\?/g).filter((name) => !`${rest}${body}`.includes(`${name}=`))
      : []),
    ...sources.flatMap((source) =>
      namesIn(source, /^"?https?:/.test(source) ? /\$\{?(\w+)(?![\w:+-])/g : /^"?\$\{?(\w+)\}?"?$/g),
    ),
  ];
  return [...new Set(names)].filter((name) => lookup(name) === null);
}

/** What is wrong with a build, and what it needs where that can be told. */
export function examine(checkout: Checkout, build: DockerBuild): { faults: Fault[]; needs?: Needs } {
  const { context, dockerfile, target } = build;
  if (!isPresent(checkout, context))
    return { faults: [{ message: `its context, ${context}, does not exist`, field: "context", missing: context }] };
  const absent = [...build.contexts].filter(
    ([, source]) => !isAddress(source) && !isPresent(checkout, repositoryPath(source)),
  );
  if (absent.length) {
    return {
      faults: absent.map(([name, missing]) => ({
        message: `its context ${name}, ${missing}, does not exist`,
        field: "build_contexts",
        missing,
      })),
    };
  }
  if (build.inline === undefined && !isPresent(checkout, dockerfile))
    return {
      faults: [{ message: `its Dockerfile, ${dockerfile}, does not exist`, field: "dockerfile", missing: dockerfile }],
    };
  try {
    const needs = needsOf(build.inline ?? checkout.read(dockerfile) ?? "", { ...build, platforms: USUAL_PLATFORMS });
    const unset = needs.steps.flatMap((step) =>
      requiredArguments(step).map((name) => ({
        message: `the ARG ${name} is required, and has no value`,
        line: step.instruction.line,
      })),
    );
    const missing = needs.sources.flatMap(
      (source) => unlessUnresolved(() => sourceFault(checkout, build, source)) ?? [],
    );
    return { faults: [...unset, ...missing], needs };
  } catch (error) {
    if (!(error instanceof Unresolved)) throw error;
    if (error instanceof Broken)
      return {
        faults: [{ message: error.message, line: error.line, field: !error.line && target ? "target" : undefined }],
      };
    return {
      faults: [],
      needs: unlessUnresolved(() => needsOf(checkout.read(dockerfile) ?? "", { ...build, imagesOnly: true })),
    };
  }
}
