import { existsSync, readFileSync } from "node:fs";
import { recordAt } from "../../core/files/data.ts";
import { readRecord } from "../../core/files/data-file.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { LANGUAGES, type Language, toolchainOf } from "./table.ts";
import type { Project } from "./toolchain.ts";

export function enterFolder(folder: string | undefined): void {
  if (!folder) return;
  if (!existsSync(`${folder}/.`)) throw new UsageError(`working-directory must be a folder, and ${folder} is none.`);
  process.chdir(folder);
}

/** A package.json with neither tests nor a build is there for a formatter or for git hooks. */
export async function holdsOnlyTooling(): Promise<boolean> {
  const { test, build } = recordAt(await readRecord("package.json"), "scripts");
  return !build && (!test || /no test specified/.test(`${test}`));
}

/** The first is the one that is taken. A Dockerfile, or a package.json for tooling, counts only where there is no other. */
export async function detectedLanguages(): Promise<Language[]> {
  const having = (kind: "markers" | "lesserMarkers") =>
    LANGUAGES.filter((name) => toolchainOf(name)[kind]?.some((file) => existsSync(file)));
  const found = [...new Set([...having("markers"), ...having("lesserMarkers")])];
  const isTooling = found.includes("node") && (await holdsOnlyTooling());
  const withCode = found.filter((name) => name !== "docker" && !(isTooling && name === "node"));
  return withCode.length ? withCode : found.slice(0, 1);
}

async function detect(): Promise<Language> {
  const [language, ...others] = await detectedLanguages();
  if (others.length)
    log.notice(`This is taken as ${language}. Its ${others.join(" and ")} code is not checked; language chooses.`);
  if (language) return language;
  const markers = LANGUAGES.map(toolchainOf).flatMap(({ markers, lesserMarkers = [] }) => [
    ...markers,
    ...lesserMarkers,
  ]);
  throw new UsageError(
    `There is none of ${markers.join(", ")} here. Run this at the project's root, or pass --language other.`,
  );
}

export async function openProject(given: Language | undefined): Promise<Project & { language: Language }> {
  const language = given ?? (await detect());
  return { language, ...(await (await toolchainOf(language).load()).open()) };
}

/** What to cache, under a key that changes with the dependencies. */
export function cacheOf(language: Language): { folders: string[]; key: string } {
  const { folders = [], keys = [] } = toolchainOf(language).cache ?? {};
  const hash = new Bun.CryptoHasher("sha256");
  for (const file of keys.flatMap((glob) => [...new Bun.Glob(glob).scanSync()].sort())) hash.update(readFileSync(file));
  return { folders, key: hash.digest("hex").slice(0, 16) };
}
