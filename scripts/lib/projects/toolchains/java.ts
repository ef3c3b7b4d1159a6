import { existsSync } from "node:fs";
import { mustRun } from "../../core/system/process.ts";
import type { Absent, Action, Toolchain } from "./toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "./version-files.ts";

const IN_BUILD =
  /(?:JavaLanguageVersion\.of\(|jvmToolchain\(|JavaVersion\.VERSION_(?:1_)?|sourceCompatibility\s*=\s*["']?(?:1\.)?)(\d+)/;

async function gradleTasks(): Promise<(name: string) => Action | Absent> {
  // Through sh, since the wrapper often loses its executable bit.
  const gradle = [...(existsSync("gradlew") ? ["sh", "gradlew"] : ["gradle"]), "--console=plain"];
  const listing = await mustRun([...gradle, "tasks", "--all"], { quiet: true });
  return (name) =>
    new RegExp(`^([\\w-]+:)*${name}( - |$)`, "m").test(listing)
      ? { command: [...gradle, name] }
      : { missing: `Gradle has no task ${name}` };
}

export const java: Toolchain = {
  markers: ["build.gradle", "build.gradle.kts", "settings.gradle", "settings.gradle.kts"],
  open: async () => ({
    packageManager: "gradle",
    versions: async () =>
      versionFrom(
        [[".java-version", ONLY_LINE], toolVersion("java"), ["build.gradle", IN_BUILD], ["build.gradle.kts", IN_BUILD]],
        "21",
      ),
    async checks() {
      const task = await gradleTasks();
      return {
        format: task("spotlessCheck"),
        lint: task("checkstyleMain"),
        test: { required: true, ...task("check") },
        build: task("build"),
      };
    },
    async publishing() {
      const publish = (await gradleTasks())("publish");
      return "missing" in publish ? publish.missing : [publish];
    },
  }),
};
