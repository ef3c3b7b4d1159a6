import { lstatSync, readFileSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { run } from "../../core/system/process.ts";
import { Pom } from "../../projects/manifests/pom.ts";

type Coordinates = [group: string, artifact: string, version: string];

interface Options {
  source: string;
  version: string;
  jarGroupId?: string;
}

const isPackage = (file: string) => /\.(jar|war|pom)$/.test(file);
const isDescriptor = (file: string) => /(^|\/)pom\.xml$|\.module$/.test(file);

const complete = (parts: (string | undefined)[]) =>
  parts.every((part) => /^\w[\w.+-]*$/.test(part ?? "")) ? [parts as Coordinates] : [];

function fromPom(xml: string): Coordinates[] {
  const pom = new Pom(xml);
  return complete([pom.coordinate("groupId"), pom.coordinate("artifactId"), pom.coordinate("version")]);
}

/** Several for a jar that has its dependencies shaded in. */
async function fromJar(path: string): Promise<Coordinates[]> {
  const { stdout } = await run(["unzip", "-c", path, "META-INF/maven/*/pom.properties"], { quiet: true });
  return stdout
    .split(/^ *(?:inflating|extracting): /m)
    .flatMap((text) =>
      complete(["groupId", "artifactId", "version"].map((key) => new RegExp(`^${key}=(\\S+)`, "m").exec(text)?.[1])),
    );
}

/** What a POM or Gradle's metadata says of itself. Other files can have those names, and state nothing. */
function fromDescriptor(path: string): Coordinates[] {
  const text = readFileSync(path, "utf8");
  if (!path.endsWith(".module")) return fromPom(text);
  try {
    const { group, module, version } = JSON.parse(text).component;
    return complete([group, module, version]);
  } catch {
    return [];
  }
}

/** Parts of a version, as against a classifier such as linux-x86_64. */
const QUALIFIER = /(?:-(?:\d[\w.]*?|(?:SNAPSHOT|rc|cr|m|alpha|beta|dev|pre|final|ga|release|jre|android)[\d.]*))*/;

/** The artifact and the version in a file's name. The version being deployed is tried first, for names such as log4j-1.2-api. */
function nameParts(name: string, deployed: string): string[] {
  const split = (version: string) =>
    new RegExp(`^(.+?)-(${version}${QUALIFIER.source})(?:-[a-z][\\w.-]*)?\\.\\w+$`, "i").exec(name);
  return (split(RegExp.escape(deployed.replace(/^v/, ""))) ?? split("\\d[\\w.+]*"))?.slice(1) ?? [];
}

const folderOf = ([group, artifact, version]: Coordinates) => [...group.split("."), artifact, version].join("/");
const pathOf = (found: Coordinates, extension: string) => `${folderOf(found)}/${found[1]}-${found[2]}${extension}`;

/** Each Maven file's place in Maven's layout. A sources jar has its coordinates from a neighbour. */
export async function mavenLayout({ source, version: deployed, jarGroupId }: Options, files: string[]) {
  const stated = new Map<string, Coordinates[]>();
  for (const file of files.filter((each) => isPackage(each) || isDescriptor(each))) {
    const path = resolve(source, file);
    stated.set(file, /\.[jw]ar$/.test(file) ? await fromJar(path) : fromDescriptor(path));
  }
  const longestFirst = [...stated.values()].flat().sort((a, b) => b[2].length - a[2].length);
  function placeOf(file: string): string {
    const [name, own] = [basename(file), stated.get(file) ?? []];
    const fits = ([, artifact, version]: Coordinates) =>
      new RegExp(`^${RegExp.escape(`${artifact}-${version}`)}(-|\\.\\w+$)`).test(name);
    const [artifact, version] = nameParts(name, deployed);
    const found =
      own.find(fits) ??
      longestFirst.find(fits) ??
      complete([jarGroupId, artifact, version])[0] ??
      (own.length === 1 && !artifact ? own[0] : undefined);
    if (!found)
      throw new UsageError(
        "This states no Maven coordinates of its own. Put its .pom beside it, or pass jar-group-id and name it <artifact>-<version>.jar.",
        { file },
      );
    return fits(found) ? `${folderOf(found)}/${name}` : pathOf(found, extname(name));
  }

  const places = new Map(files.filter(isPackage).map((file) => [file, placeOf(file)]));
  const isFree = (path: string) => ![...places.values()].includes(path);
  for (const file of files.filter(isDescriptor)) {
    const path = stated.get(file)?.map((own) => pathOf(own, file.endsWith(".xml") ? ".pom" : ".module"))[0];
    if (path && isFree(path)) places.set(file, path);
  }
  // Without a POM, Maven finds the jar and none of its dependencies.
  for (const [file, path] of [...places].filter(([each]) => /\.[jw]ar$/.test(each))) {
    const own = stated.get(file)?.find((each) => path.startsWith(`${folderOf(each)}/`));
    const pom = own && isFree(pathOf(own, ".pom")) && (await embeddedPom(resolve(source, file), own));
    if (pom) places.set(pom, pathOf(own, ".pom"));
  }
  return places;
}

/** Gives the path of a temporary copy, if the jar has one. */
async function embeddedPom(jar: string, [group, artifact]: Coordinates): Promise<string | undefined> {
  const folder = temporaryFolder();
  await run(["unzip", "-j", jar, `META-INF/maven/${group}/${artifact}/pom.xml`, "-d", folder], { quiet: true });
  const pom = resolve(folder, "pom.xml");
  return lstatSync(pom, { throwIfNoEntry: false })?.isFile() ? pom : undefined;
}
