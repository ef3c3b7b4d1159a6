import { existsSync } from "node:fs";
import { UsageError } from "../../core/messages/errors.ts";
import { LANGUAGES, type Language } from "./inputs.ts";
import { java } from "./java.ts";
import { docker, python } from "./make.ts";
import { node } from "./node.ts";
import { php } from "./php.ts";
import type { Project, Toolchain } from "./toolchain.ts";

const TOOLCHAINS: Record<Language, Toolchain> = { php, java, python, node, docker };

export async function openProject(given: Language | undefined): Promise<Project & { language: Language }> {
  const language = given ?? LANGUAGES.find((name) => TOOLCHAINS[name].markers.some((file) => existsSync(file)));
  if (language) return { language, ...(await TOOLCHAINS[language].open()) };
  const markers = LANGUAGES.flatMap((name) => TOOLCHAINS[name].markers);
  throw new UsageError(
    `There is none of ${markers.join(", ")} here. Run this at the project's root, or pass --language.`,
  );
}
