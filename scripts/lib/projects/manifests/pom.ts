// https://maven.apache.org/pom.html
import { childrenAt, elementsIn, type XmlElement, xmlTextAt } from "../../core/files/xml.ts";

export class Pom {
  readonly elements: XmlElement[];

  constructor(xml: string) {
    this.elements = elementsIn(xml);
  }

  /** From below `project`. */
  at(path: string): XmlElement[] {
    return childrenAt(this.elements[0], path);
  }

  own(name: string): string | undefined {
    return this.at(name)[0]?.text;
  }

  /** A module takes its group and its version from its parent, unless it has its own. */
  coordinate(name: "groupId" | "artifactId" | "version"): string | undefined {
    return this.own(name) ?? this.own(`parent/${name}`);
  }

  /** The texts of all elements of those names, wherever they stand. */
  anywhere(...names: string[]): string[] {
    return this.elements.filter(({ name }) => names.includes(name)).map(({ text }) => text);
  }

  /** Those that state a version, each as `group:artifact` with that element. */
  get dependencies(): { name: string; version: XmlElement }[] {
    const all = [...this.at("dependencies/dependency"), ...this.at("dependencyManagement/dependencies/dependency")];
    return all.flatMap((dependency) => {
      const name = `${xmlTextAt(dependency, "groupId")}:${xmlTextAt(dependency, "artifactId")}`;
      return childrenAt(dependency, "version").map((version) => ({ name, version }));
    });
  }
}
