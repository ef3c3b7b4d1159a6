// The Java that a Gradle build asks for, and the one that its Gradle can run on.
import { recordAt, textAt } from "../../../core/files/data.ts";
import { textOfFile } from "../../../core/files/text-file.ts";
import { readToml } from "../../../core/files/toml-file.ts";
import { filesBelow } from "../files.ts";

export interface JavaRelease {
  major: number;
  file: string;
}

const TOOLCHAIN = /\b(?:JavaLanguageVersion\.of|jvmToolchain)[ (]([^\n]{1,120})/g;
const COMPATIBILITY = /(?:\bJavaVersion\.VERSION_(?:1_)?|\bsourceCompatibility[ \t]*=[ \t]*["']?(?:1\.)?)(\d+)/g;

/** From each Gradle on, the newest long-term Java that runs it: https://docs.gradle.org/current/userguide/compatibility.html */
const NEWEST_JAVA: [gradle: string, java: number][] = [
  ["8.5", Infinity],
  ["7.3", 17],
  ["5.0", 11],
  ["0", 8],
];

/** Strings are matched too, since an address or a glob holds what looks like a comment. */
export const withoutComments = (script: string): string =>
  script.replace(/"[^"\n]*"|'[^'\n]*'|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)/g, (part) => (part.startsWith("/") ? "" : part));

/** A number, an entry of the version catalog, or a name that the script or gradle.properties sets. */
function numberIn(argument: string, script: string): number | undefined {
  const [, literal] = /^[\s"']*(\d+)/.exec(argument) ?? [];
  if (literal) return Number(literal);
  const [, alias] = /\blibs\.versions\.([\w.]+?)\.get\(/.exec(argument) ?? [];
  const catalog = alias ? recordAt(readToml("gradle/libs.versions.toml"), "versions") : {};
  const key = Object.keys(catalog).find((name) => name.replace(/[-_]/g, ".") === alias);
  if (key) return Number.parseInt(`${textAt(catalog, key)}`, 10) || undefined;
  const settings = `${script}\n${textOfFile("gradle.properties")}`;
  const assignedTo = (name: string) => new RegExp(`\\b${name}[ \\t]*=[ \\t]*["']?(?:1\\.)?(\\d+)`).exec(settings)?.[1];
  const assigned = argument
    .match(/[a-z]\w+/gi)
    ?.map(assignedTo)
    .find(Boolean);
  return assigned ? Number(assigned) : undefined;
}

/** The root's own, or else the highest of the others. */
function releaseIn(scripts: string[], find: (script: string) => (number | undefined)[]): JavaRelease | undefined {
  const found = scripts.flatMap((file) =>
    find(withoutComments(textOfFile(file))).flatMap((major) => (major ? { major, file } : [])),
  );
  return found.find(({ file }) => !file.includes("/")) ?? found.toSorted((a, b) => b.major - a.major)[0];
}

export function gradleJava(fallback: JavaRelease): JavaRelease {
  const criteria = "gradle/gradle-daemon-jvm.properties";
  const [, ofDaemon] = /^toolchainVersion *= *(\d+)/m.exec(textOfFile(criteria)) ?? [];
  if (ofDaemon) return { major: Number(ofDaemon), file: criteria };

  const scripts = filesBelow(".").filter((path) => /\.gradle(\.kts)?$/.test(path) && !path.includes("/src/test/"));
  const toolchain = releaseIn(scripts, (script) =>
    [...script.matchAll(TOOLCHAIN)].map(([, argument = ""]) => numberIn(argument, script)),
  );
  const rootScripts = scripts.filter((path) => !path.includes("/"));
  const compatibility = releaseIn(rootScripts, (script) =>
    [...script.matchAll(COMPATIBILITY)].map(([, major]) => Number(major)),
  );
  const wanted = toolchain ?? compatibility ?? fallback;

  const wrapper = "gradle/wrapper/gradle-wrapper.properties";
  // Without a wrapper it is the runner's, which is the newest.
  const [, gradle = "9"] = /^distributionUrl.*gradle-(\d+\.\d+)/m.exec(textOfFile(wrapper)) ?? [];
  const isFrom = (version: string) => gradle.localeCompare(version, "en", { numeric: true }) >= 0;
  // Gradle finds an older toolchain among the runner's own JDKs.
  if (isFrom("9") && wanted.major < 17) return { major: 17, file: wanted.file };
  const newest = NEWEST_JAVA.find(([since]) => isFrom(since))?.[1] ?? Infinity;
  return wanted === fallback && wanted.major > newest ? { major: newest, file: wrapper } : wanted;
}
