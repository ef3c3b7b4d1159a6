// The paths that a file's text leads to. It is not parsed, so this errs toward too many.
import { posix } from "node:path";

const UPWARD = /(?<![\w.-])\.\.(?=[/"'`\s]|$)[\w@./+[\]()-]*/g;

/** As one path, also where it is put together from parts, as in `join(dir, "..", "lib")`. */
const withPartsJoined = (text: string) =>
  text
    .replace(/(["'`])(?:\s*,\s*|\)\s*\.join\(\s*|\s*\+\s*)["'`]/g, "/")
    .replace(/\.parent\(\)(\.unwrap\(\)|\?|\.expect\("[^"]*"\))?\s*\.join\(\s*"/g, '"../');

function within(folder: string, typed: string): string[] {
  const path = posix.join(folder, typed).replace(/\/$/, "");
  return path.startsWith("..") ? [] : [path === "." ? "" : path];
}

/** From the repository's root: those that start with `..`, each from all of the folders that it may be meant from.
 * One that only goes up is taken from the first. */
export function upwardPathsIn(text: string, folders: string[]): string[] {
  if (!text.includes("..") && !text.includes(".parent()")) return [];
  const pathsIn = (each: string): string[] => each.replaceAll("\\\\", "/").match(UPWARD) ?? [];
  // Two texts side by side may also be two paths, but a lone `..` is only a part.
  const spellings = [...pathsIn(text).filter((path) => /\w/.test(path)), ...pathsIn(withPartsJoined(text))];
  const typed = new Set(spellings.map((path) => path.replace(/[)\]]+$/, "")));
  const foldersFor = (path: string) => (/\w/.test(path) ? folders : folders.slice(0, 1));
  return [...typed].flatMap((path) => foldersFor(path).flatMap((folder) => within(folder, path)));
}

/** The same for each quoted text that could be a path. */
export function quotedPathsIn(text: string, folders: string[]): string[] {
  const typed = new Set(
    [text, withPartsJoined(text)].flatMap((each) => each.match(/(?<=["'`}])[\w@./+-]*\w[\w@./+-]*(?=["'`*$])/g) ?? []),
  );
  return [...typed].flatMap((path) => folders.flatMap((folder) => within(folder, path)));
}

export const isWithin = (folder: string, path: string): boolean => !folder || `${path}/`.startsWith(`${folder}/`);
