import { textOf } from "../images/discovery/documents.ts";
import type { Checkout } from "../images/inference/checkout.ts";
import { openProject } from "../projects/toolchains/table.ts";
import { readPackages } from "../projects/workspaces/packages.ts";

/** Whether ci.yaml would have something to check, with the inputs that it takes to pass. It runs none of the project's code. */
export async function checksToRun(checkout: Checkout): Promise<boolean | Record<string, string>> {
  const { language } = await openProject(undefined);
  const scripts = (await readPackages())[0]?.manifest.scripts ?? {};
  const has = (check: string) =>
    language === "node"
      ? Boolean(scripts[check]) && !/no test specified/.test(scripts[check] ?? "")
      : new RegExp(`^${check}:`, "m").test(textOf(checkout, "Makefile"));
  if (language === "php" || language === "java") return true;
  // A package.json with neither tests nor a build, or beside another language's manifest, holds only tooling.
  if (language === "node" && ["go.mod", "Cargo.toml", "pom.xml"].some((name) => checkout.files.has(name))) return false;
  if (language === "docker" || !(has("test") || (language === "node" && has("build")))) return false;
  const skip = ["lint", "test"].filter((check) => !has(check)).join(",");
  return skip ? { skip } : true;
}
