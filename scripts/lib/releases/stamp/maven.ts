// https://maven.apache.org/guides/mini/guide-maven-ci-friendly.html
import { posix } from "node:path";
import { childrenAt, type XmlElement, xmlTextAt } from "../../core/files/xml.ts";
import { UsageError } from "../../core/messages/errors.ts";
import { Pom } from "../../projects/manifests/pom.ts";
import type { Drafts, Stamper } from "./drafts.ts";

const PROPERTY = /\$\{([\w.-]+)\}/g;
const SNAPSHOT = "-SNAPSHOT";

export const pomAt = (drafts: Drafts, path: string): Pom => new Pom(drafts.read(path)?.text ?? "");

/** Gives each of the elements its new text. */
export function setTexts(drafts: Drafts, path: string, choose: (pom: Pom) => [XmlElement, string][]): boolean {
  return drafts.edit(path, (xml) =>
    choose(new Pom(xml))
      .filter(([element, text]) => element.text !== text || text !== "")
      .map(([{ name, tagStart, start, end }, text]) => {
        const isSelfClosing = xml.slice(start - 2, start) === "/>";
        return isSelfClosing ? { start: tagStart, end, text: `<${name}>${text}</${name}>` } : { start, end, text };
      }),
  );
}

/** The paths of the build's poms, with those of its profiles' modules. */
function reactorFrom(drafts: Drafts, path: string, found = new Set<string>()): string[] {
  found.add(path);
  const pom = pomAt(drafts, path);
  for (const { text } of [...pom.at("modules/module"), ...pom.at("profiles/profile/modules/module")]) {
    const module = posix.join(posix.dirname(path), text, text.endsWith(".xml") ? "" : "pom.xml");
    if (!found.has(module)) reactorFrom(drafts, module, found);
  }
  return [...found];
}

/** What each property has to hold for a version such as `${revision}${sha1}${changelist}` to be the wanted one. */
function propertiesFor(typed: string, version: string, file: string): Map<string, string> {
  const [first = "", ...others] = [...typed.matchAll(PROPERTY)].map(([, name = ""]) => name);
  if (typed.replace(PROPERTY, ""))
    throw new UsageError(`The version ${typed} mixes text and properties. Make it properties alone, or text alone.`, {
      file,
    });
  const values = new Map([[first, version], ...others.map((name) => [name, ""] as const)]);
  if (others.includes("changelist") && version.endsWith(SNAPSHOT))
    values.set(first, version.slice(0, -SNAPSHOT.length)).set("changelist", SNAPSHOT);
  return values;
}

/** Tells whether the first of them is defined anywhere. The build's own arguments win over its poms. */
export function stampProperties(drafts: Drafts, poms: string[], typed: string, version: string): boolean {
  const [root = "pom.xml"] = poms;
  const isDefined = [...propertiesFor(typed, version, root)].map(([name, value]) => {
    const argument = new RegExp(`(?<=-D${RegExp.escape(name)}=)\\S*`);
    const inConfig = drafts.replace(posix.join(root, "../.mvn/maven.config"), argument, value);
    const inPoms = poms.map((path) =>
      setTexts(drafts, path, (pom) => pom.at(`properties/${name}`).map((each) => [each, value])),
    );
    return inConfig || inPoms.includes(true);
  });
  return isDefined[0] ?? false;
}

export const stampMaven: Stamper = (drafts, folder, version) => {
  const root = posix.join(folder, "pom.xml");
  const old = pomAt(drafts, root).own("version");
  if (!old) return false;
  const poms = reactorFrom(drafts, root);
  if (old.includes("${")) return stampProperties(drafts, poms, old, version);

  // Modules, and what they need of each other, repeat the version.
  const artifacts = new Set(poms.map((path) => pomAt(drafts, path).own("artifactId")));
  const repeats = ({ elements }: Pom) =>
    elements
      .filter((element) => artifacts.has(xmlTextAt(element, "artifactId")) && childrenAt(element, "artifactId").length)
      .flatMap((element) => childrenAt(element, "version"))
      .filter(({ text }) => text === old);
  const stamp = (path: string) => setTexts(drafts, path, (pom) => repeats(pom).map((each) => [each, version]));
  return poms.map(stamp).includes(true);
};
