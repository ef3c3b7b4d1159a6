// The projects that a repository holds, each a language in a folder.
import { existsSync } from "node:fs";
import { posix } from "node:path";
import { Failure } from "../../core/messages/errors.ts";
import { inFolder } from "../../images/building/toolchains.ts";
import { NO_PROJECT, SIDE_PROJECT } from "../../projects/toolchains/files.ts";
import { LANGUAGES, type Language, toolchainOf } from "../../projects/toolchains/table.ts";

export interface Project {
  language: Language;
  /** From the repository's root, which is ".". */
  folder: string;
}

export const isWithin = (folder: string, outer: string): boolean =>
  outer === "." || `${folder}/`.startsWith(`${outer}/`);
export const isSameProject = (a: Project, b: Project): boolean => a.language === b.language && a.folder === b.folder;
export const isSideProject = ({ folder }: Project): boolean =>
  folder !== "." && [NO_PROJECT, SIDE_PROJECT].some((pattern) => pattern.test(`${folder}/`));

/** The outer ones first, and in one folder in the order of detection. */
export function projectsAmong(paths: readonly string[]): Project[] {
  const projects = LANGUAGES.filter((language) => language !== "docker").flatMap((language) => {
    const { markers, lesserMarkers = [] } = toolchainOf(language);
    const manifests = paths.filter((path) => [...markers, ...lesserMarkers].includes(posix.basename(path)));
    return [...new Set(manifests.map((path) => posix.dirname(path)))].map((folder) => ({ language, folder }));
  });
  const depthOf = ({ folder }: Project) => (folder === "." ? 0 : folder.split("/").length);
  return projects.sort((a, b) => depthOf(a) - depthOf(b));
}

/** The innermost one that holds the folder. */
export function projectAt(projects: Project[], folder: string, language?: Language): Project | undefined {
  const around = projects.filter((each) => isWithin(folder, each.folder) && (!language || each.language === language));
  return around.find((each) => each.folder === around.at(-1)?.folder);
}

/** What `read` makes of the project's files. One that cannot be read tells nothing, and the first run will name it. */
export async function askProject<Answer>(
  { folder }: Project,
  read: () => Promise<Answer>,
): Promise<Answer | undefined> {
  try {
    return existsSync(folder) ? await inFolder(folder, read) : undefined;
  } catch (error) {
    if (error instanceof Failure) return undefined;
    throw error;
  }
}

export function distinct(projects: Project[]): Project[] {
  return projects.filter((project, at) => projects.findIndex((each) => isSameProject(each, project)) === at);
}
