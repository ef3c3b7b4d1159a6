// The programs that checks start and a runner lacks, each with the registry that its makers publish it to.
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";

export interface Tool {
  name: string;
  /** Absent for the newest. */
  version?: string;
  registry: "npm" | "pypi" | "go" | "crates";
  package: string;
}

type Source = (version: string | undefined) => Pick<Tool, "registry" | "package">;

const from =
  (registry: Tool["registry"], name: string): Source =>
  () => ({ registry, package: name });
const underOwnNames = (registry: Tool["registry"], names: string) =>
  Object.fromEntries(names.split(" ").map((name) => [name, from(registry, name)]));

const SOURCES: Record<string, Source> = {
  ...underOwnNames("npm", "npm pnpm bun deno"),
  yarn: (version = "1") => ({ registry: "npm", package: /^1\b/.test(version) ? "yarn" : "@yarnpkg/cli-dist" }),
  biome: from("npm", "@biomejs/biome"),
  task: from("npm", "@go-task/cli"),
  ...underOwnNames("pypi", "uv poetry pdm hatch pipenv tox nox pre-commit prek ruff black"),
  just: from("pypi", "rust-just"),
  "golangci-lint": (version = "2") => ({
    registry: "go",
    package: `github.com/golangci/golangci-lint${/^1\b/.test(version) ? "" : "/v2"}/cmd/golangci-lint`,
  }),
  staticcheck: from("go", "honnef.co/go/tools/cmd/staticcheck"),
  cross: from("crates", "cross"),
  gotestsum: from("go", "gotest.tools/gotestsum"),
};

function sourceOf(name: string): Source | undefined {
  if (/^cargo-[a-z][\w-]*$/.test(name)) return from("crates", name);
  return Object.hasOwn(SOURCES, name) ? SOURCES[name] : undefined;
}

export const isTool = (name: string): boolean => sourceOf(name) !== undefined;

/** From `uv` or `pnpm@9.15`. */
export function readTool(typed: string): Tool {
  const [, name = "", given] = /^([^@]*)(?:@v?(\w[\w.+-]*))?$/.exec(typed) ?? [];
  const names = Object.keys(SOURCES);
  const source = sourceOf(name);
  if (!source)
    throw new UsageError(
      `tools may hold ${names.join(", ")} and any cargo-NAME, each with an optional @version, got ${JSON.stringify(typed)}.${didYouMean(name, names)} Install any other in install-command.`,
    );
  const version = given === "latest" ? undefined : given;
  return { name, version, ...source(version) };
}
