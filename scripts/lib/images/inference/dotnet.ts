import { posix } from "node:path";
import { UNKNOWN } from "../../projects/shell/unknown.ts";
import { Unresolved } from "../dockerfile/unresolved.ts";
import { type Checkout, folderSource, repositoryPath, type Source } from "./checkout.ts";
import type { Mentions } from "./mentions.ts";
import { filesAt, referencesOf, referenceTest } from "./msbuild.ts";
import type { Narrowing } from "./narrowing.ts";
import { isWithin } from "./references.ts";

export const PROJECT_FILE = /\.(cs|fs|vb)proj$/;

const folderOf = (project: string) => repositoryPath(project, "..");

function linkedSource(path: string, from: string): Source {
  const prefix = path.startsWith(UNKNOWN) ? "" : path.slice(1).replace(/[*?\0].*/s, "");
  const label = `${path.replace(/^\//, "").replaceAll(UNKNOWN, "…")}, which ${from} names`;
  return {
    label,
    matcher: {
      prefix,
      segments: [],
      test: referenceTest(path),
      reachesInto: (folder) => prefix.startsWith(`${folder}/`),
    },
  };
}

/** Knows the projects that a Dockerfile builds, and the others. Throws Unresolved. */
export function dotnetNarrowing(
  checkout: Checkout,
  context: string,
  projects: string[],
  mentions: Mentions,
): Narrowing {
  const all = checkout.remember("dotnet projects", () =>
    checkout.files.paths.filter((path) => PROJECT_FILE.test(path)),
  );
  const needed = new Set<string>();
  const sources: Source[] = [];
  function add(project: string): void {
    if (needed.has(project)) return;
    if (!checkout.files.has(project)) throw new Unresolved(`there is no project ${project}`);
    needed.add(project);
    const folder = folderOf(project);
    // A project takes all the files below it, those of other projects too.
    sources.push(folderSource(folder, `the project ${project}`));
    const references = referencesOf(checkout, project);
    const linked = references.files.filter(({ path }) => path !== "/" && !isWithin(folder, path.slice(1)));
    sources.push(
      ...[...new Map(linked.map(({ path, from }) => [path, from]))].map(([path, from]) => linkedSource(path, from)),
    );
    for (const path of references.projects) {
      const found = filesAt(checkout, path);
      if (!found.length) throw new Unresolved(`${project} has a ProjectReference that only MSBuild can work out`);
      found.forEach(add);
    }
  }
  for (const project of projects) add(repositoryPath(context, project));
  // The list may have fallen behind the Dockerfile.
  for (const project of all.filter((each) => mentions.has(posix.basename(each)))) add(project);

  const others = all
    .filter((project) => !needed.has(project))
    .map(folderOf)
    .filter((folder) => !isWithin(folder, context));
  // What lies above a needed project, such as its Directory.Build.props, is no other project's alone.
  const isShared = (path: string) => [...needed].some((project) => isWithin(folderOf(path), project));
  return {
    tools: ["dotnet"],
    sources,
    isOthers: (path) => others.some((folder) => isWithin(folder, path)) && !isShared(path),
  };
}
