import { existsSync } from "node:fs";
import { relative } from "node:path";
import { textOfFile } from "../../../core/files/text-file.ts";
import { log } from "../../../core/messages/log.ts";
import { mustRun } from "../../../core/system/process.ts";
import { filesBelow } from "../files.ts";
import { withMakeTargets } from "../make.ts";
import { deservesChecks, filesByProject } from "../nested.ts";
import type { Action, Checks, Project, Versions } from "../toolchain.ts";
import { inToolManagers, matching, onlyLineOf, pinIn } from "../versions/pins.ts";
import { testTagsOf } from "./go-tags.ts";

/** What one call of go covers. */
interface Scope extends Pick<Action, "cwd" | "env"> {
  packages: string[];
  files: string[];
}

const PLACES = [
  onlyLineOf(".go-version"),
  ...inToolManagers("golang", "go"),
  ...["go.work", "go.mod"].flatMap((file) => [
    matching(file, /^toolchain\s+go(\d[\w.]*)/m),
    matching(file, /^go\s+(\d[\w.]*)/m),
  ]),
];

/** As setup-go spells it. */
function spellGo(typed: string): string {
  if (typed === "latest") return "stable";
  return typed.replace(/^go/, "").replace(/^(1\.\d+)(rc|beta)(\d+)$/, "$1.0-$2.$3");
}

function goVersions(): Versions {
  const pin = pinIn(PLACES);
  return { versions: [spellGo(pin?.typed ?? "stable")], source: pin?.file ?? "default" };
}

/** `./...` stops at each module's edge, so a workspace's modules are named, and any other module gets a call of its own. */
async function scopes(): Promise<Scope[]> {
  const isWorkspace = existsSync("go.work");
  const listed = isWorkspace
    ? (await mustRun(["go", "list", "-m", "-f", "{{.Dir}}"], { quiet: true })).split("\n")
    : [];
  const covered = [".", ...listed.map((folder) => relative(".", folder))];
  const modules = filesByProject("go.mod", filesBelow("."));
  const own = {
    packages: isWorkspace ? listed.map((folder) => `${folder}/...`) : ["./..."],
    files: covered.flatMap((folder) => modules.get(folder) ?? []),
  };
  const isSource = (path: string) => path.endsWith(".go") && !/^\/\/go:build (tools|ignore)\b/m.test(textOfFile(path));
  const nested = [...modules]
    .filter(
      ([folder, files]) => !covered.includes(folder) && deservesChecks("go", folder, files) && files.some(isSource),
    )
    .map(([cwd, files]) => ({ cwd, files, packages: ["./..."], env: { GOWORK: "off" } }));
  return [...(own.files.some(isSource) || !nested.length ? [own] : []), ...nested];
}

function go({ cwd, env, packages }: Scope, ...words: string[]): Action {
  return { command: ["go", ...words, ...packages], cwd, env };
}

function testsIn(scope: Scope): Action {
  const { set, unset } = testTagsOf(scope.files);
  if (unset.length)
    log.notice(`The tests behind the build tag ${unset.join(", ")} do not run. Give test-command to run them.`);
  const flags = set.length ? [`-tags=${set.join(",")}`] : [];
  return { ...go(scope, "test", ...flags), ranNothing: (output) => !/^ok\s/m.test(output) };
}

async function goChecks(): Promise<Checks> {
  const all = await scopes();
  const inEach = (verb: string) => all.map((scope) => go(scope, verb));
  return withMakeTargets({
    format: inEach("fmt"),
    lint: inEach("vet"),
    test: all.map(testsIn),
    build: inEach("build"),
  });
}

export const open = async (): Promise<Project> => ({
  packageManager: "go",
  versions: async () => goVersions(),
  spell: (typed) => ({ versions: typed.map(spellGo) }),
  checks: goChecks,
});
