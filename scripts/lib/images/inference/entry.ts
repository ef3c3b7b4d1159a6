import { isRecord, recordAt, textAt } from "../../core/files/data.ts";
import { splitPair } from "../../core/messages/words.ts";
import { repositoryPath } from "./checkout.ts";
import { contextSource, type DockerBuild } from "./docker.ts";

const textOf = (value: unknown) => (typeof value === "string" && value ? value : undefined);
const textsOf = (value: unknown) => (Array.isArray(value) ? value.map(String) : []);
const linesOf = (value: unknown) =>
  textOf(value)
    ?.split(/\r?\n/)
    .flatMap((line) => line.trimStart() || []) ?? [];

/** NAME=value, from lines, a list or an object. Only the last two can hold a value with a line break. */
export function pairLines(value: unknown): string[] {
  if (Array.isArray(value)) return value.map(String);
  return isRecord(value) ? Object.entries(value).map(([name, each]) => `${name}=${each}`) : linesOf(value);
}

export const lastOfEachName = (lines: string[]): string[] => [
  ...new Map(lines.map((line) => [splitPair(line)[0], line])).values(),
];

export const valueFilesOf = (fields: Record<string, unknown>): string[] =>
  Object.values(recordAt(fields, "values")).flatMap((value) => textAt(value, "file") ?? []);

/** An image's fields that decide what its build reads, with their defaults. It is plain data, which jobs hand on. */
export function readEntry(fields: Record<string, unknown>) {
  const named = pairLines(fields.build_contexts).map(splitPair);
  return {
    mode: textOf(fields.mode) ?? "build",
    sourceRepo: textOf(fields.source_repo),
    sourceRef: fields.source_ref ? `${fields.source_ref}` : undefined,
    context: textOf(fields.context) ?? ".",
    dockerfile: textOf(fields.dockerfile) ?? "Dockerfile",
    target: textOf(fields.target),
    buildArgs: pairLines(fields.build_args),
    /** The names of those that differ by platform, or are secret. */
    variedArgs: [...Object.values(recordAt(fields, "platform_args")), fields.secret_args]
      .flatMap(pairLines)
      .map((line) => splitPair(line)[0]),
    namedContexts: named.map(([name, source = ""]) => [name, source] as const),
    env: pairLines(fields.env),
    bakeFile: textOf(fields.bake_file),
    set: linesOf(fields.set),
    koFolder: textOf(fields.ko_working_directory) ?? ".",
    koImportPath: textOf(fields.ko_importpath) ?? ".",
    goVersionFile: textOf(fields.ko_go_version_file),
    goPackages: textsOf(fields.go_packages),
    cargoPackages: textsOf(fields.cargo_packages),
    dotnetProjects: textsOf(fields.dotnet_projects),
    workspace: textOf(fields.workspace),
  };
}

export type Entry = ReturnType<typeof readEntry>;

/** For a plan or a check, which do not know what `{{version}}` and its like will be. */
export function forAnyRun(entry: Entry): Entry {
  return { ...entry, buildArgs: entry.buildArgs.map((line) => (line.includes("{{") ? splitPair(line)[0] : line)) };
}

/** The named contexts, whose folders are typed from where the tool runs. */
export const contextsOf = ({ namedContexts }: Entry, folder: string): Map<string, string> =>
  new Map(namedContexts.map(([name, source]) => [name, contextSource(folder, source)]));

/** For the mode `build`. Throws Unresolved. */
export function dockerBuildOf(entry: Entry): DockerBuild {
  const context = repositoryPath(entry.context);
  const { target } = entry;
  // As bare names they count as unknown.
  const buildArgs = [...entry.buildArgs, ...entry.variedArgs];
  return {
    context,
    dockerfile: repositoryPath(context, entry.dockerfile),
    target,
    buildArgs,
    contexts: contextsOf(entry, ""),
  };
}
