import { posix } from "node:path";
import { argumentsOf } from "../../../projects/shell/arguments.ts";
import type { Checkout } from "../../inference/checkout.ts";
import { PROJECT_FILE } from "../../inference/dotnet.ts";
import { type Command, mayBuildAnything } from "./commands.ts";

const FLAG_WITH_VALUE =
  /^(-[acforpv]|--(arch|configuration|framework|output|runtime|os|verbosity|version-suffix|source|property|artifacts-path))$/;

/** The project that the command names, or the only one in the folder that it names. */
function projectOf(checkout: Checkout, context: string, { words, folder }: Command): string | undefined {
  const { positional } = argumentsOf(words.slice(2), (flag) => FLAG_WITH_VALUE.test(flag));
  const [typed = "."] = positional.filter((word) => !/^([-/]\w+:|true$|false$)/.test(word));
  const path = posix.join(context, folder, typed.replaceAll("\\", "/"), ".").replace(/\/$/, "");
  const inFolder = checkout
    .list(path === "." ? "" : path)
    .filter((file) => PROJECT_FILE.test(file) || /\.slnx?$/.test(file));
  const [project, ...others] = checkout.files.has(path) ? [path] : inFolder;
  return project && !others.length && PROJECT_FILE.test(project) ? posix.relative(context, project) : undefined;
}

export function dotnetProjectsOf(checkout: Checkout, context: string, commands: Command[]): string[] {
  const calls = (verb: string) => commands.filter(({ words }) => words[0] === "dotnet" && words[1] === verb);
  if (mayBuildAnything(commands) || calls("run").length) return [];
  // What is only built, beside what is published, can fail the build but not change the image.
  const projects = (calls("publish").length ? calls("publish") : calls("build")).map((command) =>
    projectOf(checkout, context, command),
  );
  return projects.includes(undefined) ? [] : [...new Set(projects.flatMap((project) => project ?? []))];
}
