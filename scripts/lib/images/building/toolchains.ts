// The languages that an image's prepare needs.
import { existsSync } from "node:fs";
import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { cacheOf, openProject } from "../../projects/toolchains/detect.ts";
import { LANGUAGES, type Language, toolchainOf } from "../../projects/toolchains/table.ts";

export interface Toolchain {
  language: Language;
  version: string;
  folder: string;
  cache: { folders: string[]; key: string };
}

const INSTALLABLE = LANGUAGES.filter((language) => toolchainOf(language).setUp);

/** A project's files are read from the current folder. Nothing else may run meanwhile. */
export async function inFolder<Result>(folder: string, work: () => Promise<Result>): Promise<Result> {
  const before = process.cwd();
  process.chdir(folder);
  try {
    return await work();
  } finally {
    process.chdir(before);
  }
}

/** From `java` or `node@24`. */
export function readToolchain(typed: string): { language: Language; version?: string } {
  const [name = "", version] = typed.trim().split("@");
  const language = INSTALLABLE.find((each) => each === name);
  if (language) return { language, version };
  throw new UsageError(
    `toolchains may hold ${INSTALLABLE.join(", ")}, got ${JSON.stringify(typed)}.${didYouMean(name, INSTALLABLE)}`,
  );
}

function hasLanguage(folder: string, language: Language): boolean {
  const { markers, lesserMarkers = [] } = toolchainOf(language);
  return [...markers, ...lesserMarkers].some((file) => existsSync(join(folder, file)));
}

/** Those that are named, or else all that the context and the root have. A version that is not named is the project's. */
export async function toolchainsFor(named: string[] | undefined, context: string): Promise<Toolchain[]> {
  const folders = [context, "."];
  const found = INSTALLABLE.filter((language) => folders.some((folder) => hasLanguage(folder, language)));
  const toolchains: Toolchain[] = [];
  for (const { language, version } of (named ?? found).map(readToolchain)) {
    const folder = folders.find((each) => hasLanguage(each, language)) ?? ".";
    const described = await inFolder(folder, async () => ({
      version: version ?? (await (await openProject(language)).versions()).versions[0] ?? "",
      cache: cacheOf(language),
    }));
    toolchains.push({ language, folder, ...described });
  }
  return toolchains;
}
