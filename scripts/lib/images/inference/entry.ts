import { splitPair } from "../../core/messages/words.ts";
import { repositoryPath } from "./checkout.ts";
import { contextSource, type DockerBuild } from "./docker.ts";

const textOf = (value: unknown) => (typeof value === "string" && value ? value : undefined);
const linesOf = (value: unknown) =>
  textOf(value)
    ?.split(/\r?\n/)
    .flatMap((line) => line.trimStart() || []) ?? [];

/** An image's fields that decide what its build reads, with their defaults. */
export function readEntry(fields: Record<string, unknown>) {
  const named = linesOf(fields.build_contexts).map(splitPair);
  return {
    mode: textOf(fields.mode) ?? "build",
    isElsewhere: Boolean(fields.source_repo),
    context: textOf(fields.context) ?? ".",
    dockerfile: textOf(fields.dockerfile) ?? "Dockerfile",
    target: textOf(fields.target),
    buildArgs: linesOf(fields.build_args),
    namedContexts: named.map(([name, source = ""]) => [name, source] as const),
    /** The named contexts, whose folders are typed from where the tool runs. */
    contextsFrom: (folder: string) =>
      new Map(named.map(([name, source = ""]) => [name, contextSource(folder, source)])),
    env: linesOf(fields.env),
    bakeFile: textOf(fields.bake_file),
    set: linesOf(fields.set),
    koFolder: textOf(fields.ko_working_directory) ?? ".",
    koImportPath: textOf(fields.ko_importpath) ?? ".",
    goVersionFile: textOf(fields.ko_go_version_file),
    goPackages: (fields.go_packages ?? []) as string[],
    workspace: textOf(fields.workspace),
  };
}

export type Entry = ReturnType<typeof readEntry>;

/** For the mode `build`. Throws Unresolved. */
export function dockerBuildOf(entry: Entry): DockerBuild {
  const context = repositoryPath(entry.context);
  const { target, buildArgs } = entry;
  return {
    context,
    dockerfile: repositoryPath(context, entry.dockerfile),
    target,
    buildArgs,
    contexts: entry.contextsFrom(""),
  };
}
