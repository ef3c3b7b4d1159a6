import { existsSync } from "node:fs";
import { readTextFile } from "../../../core/files/text-file.ts";
import { mustRun } from "../../../core/system/process.ts";
import { Pom } from "../../manifests/pom.ts";
import { withMakeTargets } from "../make.ts";
import type { Absent, Action, Checks, Project } from "../toolchain.ts";
import { ONLY_LINE, toolVersion, versionFrom } from "../version-files.ts";

const IN_GRADLE =
  /(?:JavaLanguageVersion\.of\(|jvmToolchain\(|JavaVersion\.VERSION_(?:1_)?|sourceCompatibility\s*=\s*["']?(?:1\.)?)(\d+)/;
const DEFAULT_JAVA = 21;

/** A JDK compiles for older releases too, and plugins often need a newer one. So only a release above the default counts. */
function newerReleaseIn(pom: Pom): string | undefined {
  const stated = pom.anywhere("maven.compiler.release", "maven.compiler.target", "java.version", "release");
  return stated.find((release) => /^\d\d$/.test(release) && Number(release) > DEFAULT_JAVA);
}

/** Through sh, since a wrapper often loses its executable bit. */
const wrapperOr = (wrapper: string, program: string) => (existsSync(wrapper) ? ["sh", wrapper] : [program]);

export const gradleCommand = (): string[] => [...wrapperOr("gradlew", "gradle"), "--console=plain"];

export async function gradleTasks(): Promise<(name: string) => Action | Absent> {
  const listing = await mustRun([...gradleCommand(), "tasks", "--all"], { quiet: true });
  return (name) =>
    new RegExp(`^([\\w-]+:)*${name}( - |$)`, "m").test(listing)
      ? { command: [...gradleCommand(), name] }
      : { missing: `Gradle has no task ${name}` };
}

async function gradleChecks(): Promise<Checks> {
  const task = await gradleTasks();
  return {
    format: task("spotlessCheck"),
    lint: task("checkstyleMain"),
    test: { required: true, ...task("check") },
    build: task("build"),
  };
}

function mavenChecks(): Promise<Checks> {
  const pom = new Pom(readTextFile("pom.xml", { orLatin1: true })?.text ?? "");
  const maven = (...goals: string[]) => ({ command: [...wrapperOr("mvnw", "mvn"), "-B", "-ntp", ...goals] });
  const plugin = (name: string, goal: string) =>
    pom.anywhere("artifactId").includes(name) ? maven(goal) : { missing: `pom.xml has no ${name}` };
  // A library often signs itself in the verify phase, with a key that only its release has.
  const verify = maven("verify", "-Dgpg.skip");
  return withMakeTargets({
    format: plugin("spotless-maven-plugin", "spotless:check"),
    lint: plugin("maven-checkstyle-plugin", "checkstyle:check"),
    test: { ...verify, ranNothing: (output) => !/Tests run: [1-9]/.test(output) },
    build: maven("package", "-DskipTests"),
  });
}

export async function open(): Promise<Project> {
  const isMaven =
    existsSync("pom.xml") &&
    !["build", "settings"].some((name) => existsSync(`${name}.gradle`) || existsSync(`${name}.gradle.kts`));
  return {
    packageManager: isMaven ? "maven" : "gradle",
    versions: async () =>
      versionFrom(
        [
          [".java-version", ONLY_LINE],
          toolVersion("java"),
          ["build.gradle", IN_GRADLE],
          ["build.gradle.kts", IN_GRADLE],
          ["pom.xml", (xml) => newerReleaseIn(new Pom(xml))],
        ],
        `${DEFAULT_JAVA}`,
      ),
    checks: isMaven ? mavenChecks : gradleChecks,
  };
}
