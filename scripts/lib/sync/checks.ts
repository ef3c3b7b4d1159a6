import { textOf } from "../images/discovery/documents.ts";
import type { Checkout } from "../images/inference/checkout.ts";
import { holdsOnlyTooling, openProject } from "../projects/toolchains/detect.ts";
import { pythonManager, pythonTools } from "../projects/toolchains/languages/python-tools.ts";
import { readPackages } from "../projects/workspaces/packages.ts";

const skipping = (checks: string[]) => (checks.length ? { skip: checks.join(",") } : true);

/** Whether ci.yaml would have something to check, with the inputs that it takes to pass. It runs none of the project's code. */
export async function checksToRun(checkout: Checkout, workflows: string): Promise<boolean | Record<string, string>> {
  const { language } = await openProject(undefined);
  const makefile = textOf(checkout, "Makefile");
  const hasTarget = (check: string) => new RegExp(`^${check}:`, "m").test(makefile);
  // A make target may need tools that only the repository's own workflows install.
  const unproven = ["format", "lint", "typecheck", "build"].filter(
    (check) => hasTarget(check) && !new RegExp(`run: make ${check}\\s*$`, "m").test(workflows),
  );
  if (language === "node") {
    const scripts = (await readPackages())[0]?.manifest.scripts ?? {};
    const lacks = (check: string) => !scripts[check] || /no test specified/.test(scripts[check]);
    return !(await holdsOnlyTooling()) && skipping(["lint", "test"].filter(lacks));
  }
  if (language === "python") {
    const manager = pythonManager();
    if (hasTarget("test") || hasTarget("lint")) return hasTarget("test") && skipping(hasTarget("lint") ? [] : ["lint"]);
    return Boolean(manager && "command" in (pythonTools(manager, undefined).checks.test ?? {}));
  }
  if (language === "rust") {
    const unused = Object.entries({ format: /fmt/, lint: /clippy/ }).filter(([, tool]) => !tool.test(workflows));
    return skipping([...new Set([...unproven, ...unused.map(([check]) => check)])]);
  }
  if (language === "go") return checkout.files.paths.some((path) => path.endsWith("_test.go")) && skipping(unproven);
  return language === "php" || language === "java";
}
