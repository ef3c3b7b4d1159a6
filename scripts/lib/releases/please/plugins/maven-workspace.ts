import { posix } from "node:path";
import type { Pom } from "../../../projects/manifests/pom.ts";
import { Drafts } from "../../stamp/drafts.ts";
import { pomAt, setTexts } from "../../stamp/maven.ts";
import { stampPom } from "../poms.ts";
import type { Member, Versions, Workspace } from "./workspace.ts";

/** One that a property gives stays that. */
function movesIn(pom: Pom, versions: Versions) {
  return pom.dependencies.flatMap(({ name, version: element }) => {
    const version = versions.get(name);
    return version && version !== element.text && !element.text.includes("${") ? { name, element, version } : [];
  });
}

export function mavenWorkspace(paths: readonly string[]): Workspace {
  const original = new Drafts();
  function memberAt(path: string): Member[] {
    const pom = pomAt(original, path);
    const version = pom.coordinate("version");
    const name = `${pom.coordinate("groupId")}:${pom.own("artifactId")}`;
    const needs = pom.dependencies.map((each) => each.name);
    return version ? [{ name, folder: posix.dirname(path), version, needs }] : [];
  }
  return {
    releaseTypes: ["java", "maven"],
    members: paths.filter((path) => posix.basename(path) === "pom.xml").flatMap(memberAt),
    notesOn: ({ folder }, versions) =>
      movesIn(pomAt(original, `${folder}/pom.xml`), versions).map(
        ({ name, version }) => `    * ${name} bumped to ${version}`,
      ),
    write(drafts, { name, folder }, versions) {
      const path = posix.join(folder, "pom.xml");
      stampPom({ drafts, version: versions.get(name) ?? "" }, path);
      setTexts(drafts, path, (pom) => movesIn(pom, versions).map(({ element, version }) => [element, version]));
    },
  };
}
