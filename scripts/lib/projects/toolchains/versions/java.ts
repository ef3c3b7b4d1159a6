import { textOfFile } from "../../../core/files/text-file.ts";
import { Pom } from "../../manifests/pom.ts";
import type { Versions } from "../toolchain.ts";
import { gradleJava, type JavaRelease } from "./gradle.ts";
import { readJdk, releaseFrom } from "./java-names.ts";
import { inToolManagers, matching, onlyLineOf, type Pin, pinAbove, pinIn } from "./pins.ts";

const DEFAULT_JAVA: JavaRelease = { major: 21, file: "default" };

const PLACES = [
  onlyLineOf(".java-version"),
  ...inToolManagers("java"),
  matching(".sdkmanrc", /^[ \t]*java[ \t]*=[ \t]*([^#\s]+)/m),
];

/** A JDK compiles for older releases too, and plugins often need a newer one. So only a release above the default counts. */
function mavenJava(): JavaRelease {
  const pom = new Pom(textOfFile("pom.xml"));
  const stated = pom.anywhere("maven.compiler.release", "maven.compiler.target", "java.version", "release");
  const newer = stated.find((release) => /^\d\d$/.test(release) && Number(release) > DEFAULT_JAVA.major);
  if (newer) return { major: Number(newer), file: "pom.xml" };
  // Java 20 dropped the release 7, and Java 12 the release 6.
  const [, oldest] = stated.map((release) => /^(?:1\.)?([5-7])$/.exec(release)).find(Boolean) ?? [];
  return oldest ? { major: oldest === "7" ? 17 : 8, file: "pom.xml" } : DEFAULT_JAVA;
}

function versionsPinned(pin: Pin | undefined): Versions | undefined {
  const jdk = pin && readJdk(pin.typed);
  return jdk && { versions: [jdk.version], distribution: jdk.distribution, source: pin.file };
}

export function javaVersions(isMaven: boolean): Versions {
  const pinned = versionsPinned(pinIn(PLACES));
  if (pinned) return pinned;
  const release = isMaven ? mavenJava() : gradleJava(DEFAULT_JAVA);
  const above = release === DEFAULT_JAVA ? versionsPinned(pinAbove(PLACES)) : undefined;
  return above ?? { versions: [`${releaseFrom(release.major)}`], source: release.file };
}

/** The input's versions may each have a vendor, and a job sets one up. */
export function spellJava(typed: string[]): Omit<Versions, "source"> {
  const jdks = typed.map((each) => readJdk(each) ?? { version: each, distribution: undefined });
  return { versions: jdks.map(({ version }) => version), distribution: jdks[0]?.distribution };
}
