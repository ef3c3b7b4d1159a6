import { existsSync } from "node:fs";
import { mustRun } from "../../../core/system/process.ts";
import { withMakeTargets } from "../make.ts";
import type { Project } from "../toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "../version-files.ts";

/** In a workspace, `./...` stops at each module's edge. */
async function allPackages(): Promise<string[]> {
  if (!existsSync("go.work")) return ["./..."];
  return (await mustRun(["go", "list", "-m", "-f", "{{.Dir}}/..."], { quiet: true })).split("\n");
}

export const open = async (): Promise<Project> => ({
  packageManager: "go",
  versions: async () =>
    versionFrom(
      [
        [".go-version", ONLY_LINE],
        toolVersion("golang"),
        ...["go.work", "go.mod"].flatMap((file): [string, RegExp][] => [
          [file, /^toolchain\s+go(\d[\w.]*)/m],
          [file, /^go\s+(\d[\w.]*)/m],
        ]),
      ],
      "stable",
    ),
  async checks() {
    const packages = await allPackages();
    const go = (verb: string) => ({ command: ["go", verb, ...packages] });
    return withMakeTargets({
      format: go("fmt"),
      lint: go("vet"),
      test: { ...go("test"), ranNothing: (output) => !/^ok\s/m.test(output) },
      build: go("build"),
    });
  },
});
