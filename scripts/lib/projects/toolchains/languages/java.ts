import { existsSync } from "node:fs";
import { textOfFile } from "../../../core/files/text-file.ts";
import { childrenAt, xmlTextAt } from "../../../core/files/xml.ts";
import { mustRun } from "../../../core/system/process.ts";
import { Pom } from "../../manifests/pom.ts";
import { withMakeTargets } from "../make.ts";
import type { Absent, Action, Checks, Project } from "../toolchain.ts";
import { javaVersions, spellJava } from "../versions/java.ts";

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

/** From the command line a goal gets only the plugin's own settings, and without any it checks by Sun's rules. */
function checkstyleGoal(pom: Pom): string[] {
  const plugins = pom.elements.filter(
    (each) => each.name === "plugin" && xmlTextAt(each, "artifactId") === "maven-checkstyle-plugin",
  );
  const configured = plugins
    .flatMap((plugin) => childrenAt(plugin, "executions/execution"))
    .find((execution) => childrenAt(execution, "configuration").length);
  if (configured) return [`checkstyle:check@${xmlTextAt(configured, "id") ?? "default"}`];
  const ofReport = pom.at("reporting/plugins/plugin").find((plugin) => plugins.includes(plugin));
  const rules = xmlTextAt(ofReport, "configuration/configLocation")?.replace(/^\$\{(project\.)?basedir\}\//, "");
  return ["checkstyle:check", ...(rules ? [`-Dcheckstyle.config.location=${rules}`] : [])];
}

function mavenChecks(): Promise<Checks> {
  const pom = new Pom(textOfFile("pom.xml"));
  const maven = (...goals: string[]) => ({ command: [...wrapperOr("mvnw", "mvn"), "-B", "-ntp", ...goals] });
  const plugin = (name: string, ...goal: string[]) =>
    pom.anywhere("artifactId").includes(name) ? maven(...goal) : { missing: `pom.xml has no ${name}` };
  // A library often signs itself in the verify phase, with a key that only its release has.
  const verify = maven("verify", "-Dgpg.skip");
  return withMakeTargets({
    format: plugin("spotless-maven-plugin", "spotless:check"),
    lint: plugin("maven-checkstyle-plugin", ...checkstyleGoal(pom)),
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
    versions: async () => javaVersions(isMaven),
    spell: spellJava,
    checks: isMaven ? mavenChecks : gradleChecks,
  };
}
