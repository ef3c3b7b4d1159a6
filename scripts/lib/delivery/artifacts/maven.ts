import { readFileSync } from "node:fs";
import { basename, extname, resolve } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { run } from "../../core/system/process.ts";

type Coordinates = [group: string, artifact: string, version: string];

export const isMaven = (file: string): boolean => /\.(jar|war|pom)$/.test(file);

export const element = (xml: string, name: string): string | undefined =>
  new RegExp(`<${name}>\\s*([^<\\s]+)\\s*</${name}>`).exec(xml.replace(/<!--[\s\S]*?-->/g, ""))?.[1];

const complete = (parts: (string | undefined)[]) =>
  parts.every((part) => /^\w[\w.+-]*$/.test(part ?? "")) ? [parts as Coordinates] : [];

function fromPom(xml: string): Coordinates[] {
  const own = xml.replace(
    /<(parent|dependencies|dependencyManagement|build|profiles|reporting|properties)>[\s\S]*?<\/\1>/g,
    "",
  );
  const parent = /<parent>[\s\S]*?<\/parent>/.exec(xml)?.[0] ?? "";
  return complete(["groupId", "artifactId", "version"].map((name) => element(own, name) ?? element(parent, name)));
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

/** Gives the function that places a file in Maven's layout. A sources jar has its coordinates from a neighbour. */
export async function mavenLayout(folder: string, files: string[], group: string | undefined) {
  const stated = new Map<string, Coordinates[]>();
  for (const file of files.filter(isMaven)) {
    const path = resolve(folder, file);
    stated.set(file, file.endsWith(".pom") ? fromPom(readFileSync(path, "utf8")) : await fromJar(path));
  }
  const longestFirst = [...stated.values()].flat().sort((a, b) => b[2].length - a[2].length);
  return (file: string): string => {
    const [name, own] = [basename(file), stated.get(file) ?? []];
    const fits = ([, artifact, version]: Coordinates) =>
      new RegExp(`^${RegExp.escape(`${artifact}-${version}`)}(-|\\.\\w+$)`).test(name);
    const [, artifact, version] = /^(.+?)-(\d.*?)(?:-(?:sources|javadoc|tests|all|plain))?\.\w+$/.exec(name) ?? [];
    const found =
      own.find(fits) ??
      longestFirst.find(fits) ??
      complete([group, artifact, version])[0] ??
      (own.length === 1 && !artifact ? own[0] : undefined);
    if (!found)
      throw new UsageError(
        "This states no Maven coordinates of its own. Put its .pom beside it, or pass jar-group-id and name it <artifact>-<version>.jar.",
        { file },
      );
    return [
      ...found[0].split("."),
      found[1],
      found[2],
      fits(found) ? name : `${found[1]}-${found[2]}${extname(name)}`,
    ].join("/");
  };
}
