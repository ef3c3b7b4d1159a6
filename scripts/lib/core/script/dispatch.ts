import { existsSync } from "node:fs";
import { UsageError } from "../messages/errors.ts";
import { columns, didYouMean } from "../messages/words.ts";
import { loadScript, scriptNames } from "./registry.ts";
import { runScript } from "./script.ts";

/** Every script, by what it is for. */
const JOBS = {
  Core: ["plan", "docker-test", "changelog", "wiki-branch", "pages-preview"],
  "Set up": ["sync"],
  Images: [
    "images",
    "docker-build",
    "integration-test",
    "check-dockerfile",
    "detect-changes",
    "parse-tag",
    "registry-login",
    "image-cleanup",
  ],
  Checks: ["ci", "toolchain", "codegen-drift", "commit-status", "retry-transient"],
  "Pull requests": [
    "pr-title",
    "labels",
    "comment",
    "review-brief",
    "resolve-conflicts",
    "dependabot",
    "project-board",
    "slack-notify",
    "pr-context",
  ],
  Releases: [
    "release-train",
    "component-release",
    "changeset",
    "publish-package",
    "relay-release",
    "build-version",
    "artifacts",
  ],
  Deployments: ["gitlab-deploy", "review-env", "ecs-task-definition", "terraform-plan", "overtaken"],
};

async function overview(): Promise<string> {
  const scripts = await Promise.all(Object.values(JOBS).flat().map(loadScript));
  const rows = columns(scripts.map((script) => [script.name, script.description])).split("\n");
  return [
    "Usage: slipway <script> [command] [flags]",
    ...Object.entries(JOBS).map(([job, names]) => `${job}:\n${rows.splice(0, names.length).join("\n")}`),
    "For a script's flags: slipway <script> --help",
  ].join("\n\n");
}

export async function dispatch(name: string, args: string[]): Promise<number> {
  const names = scriptNames();
  // One that the source has and the cache has lost fails to load, which heals it.
  if (names.includes(name) || (/^[a-z-]+$/.test(name) && existsSync(`${process.env.SLIPWAY_HOME}/scripts/${name}.ts`)))
    return runScript(await loadScript(name), args);
  if (name === "--version") console.log((await import("../../../../package.json")).version);
  else if (["--help", "-h", "help"].includes(name)) console.log(await overview());
  else
    throw new UsageError(`There is no script ${name}.${didYouMean(name, names)} The scripts are ${names.join(", ")}.`);
  return 0;
}
