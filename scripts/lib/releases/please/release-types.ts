import { valueAt } from "../../core/files/place.ts";
import { crateIn } from "../stamp/cargo.ts";
import type { Drafts } from "../stamp/drafts.ts";
import { WITH_CHORES, WITH_DOCS } from "./sections.ts";
import type { Section, TypeName } from "./settings.ts";
import type { Target } from "./target.ts";
import * as write from "./writers.ts";

export interface ReleaseType {
  write(target: Target): void;
  /** The package's name by its own files, for a config that gives none. */
  nameIn?(drafts: Drafts, folder: string): string | undefined;
  /** The file that has its name and version. */
  manifest?: string;
  sections?: Section[];
  firstVersion?: string;
  tagSeparator?: string;
  hasSnapshots?: boolean;
  /** A name loses its `@scope/` in a tag. */
  hasScopes?: boolean;
}

const NODE = {
  manifest: "package.json",
  nameIn: (drafts: Drafts, folder: string) => valueAt(drafts.places(`${folder}/package.json`), "name"),
  hasScopes: true,
};

const namedInYaml = (manifest: string) => ({
  manifest,
  nameIn: (drafts: Drafts, folder: string) => write.yamlValue(drafts, `${folder}/${manifest}`, "name")?.value,
});

export const RELEASE_TYPES: Record<TypeName, ReleaseType> = {
  node: { write: write.node, ...NODE },
  expo: { write: write.expo, ...NODE },
  python: { write: write.python, sections: WITH_DOCS, firstVersion: "0.1.0" },
  rust: { write: write.rust, nameIn: crateIn, firstVersion: "0.1.0" },
  go: { write: write.go },
  java: { write: write.java, sections: WITH_DOCS, hasSnapshots: true },
  maven: { write: write.maven, sections: WITH_DOCS, hasSnapshots: true },
  simple: { write: write.simple },
  helm: { write: write.helm, ...namedInYaml("Chart.yaml") },
  dart: { write: write.dart, ...namedInYaml("pubspec.yaml") },
  php: { write: write.php, sections: WITH_CHORES },
  ruby: { write: write.ruby, tagSeparator: "/" },
  elixir: { write: write.elixir },
  "terraform-module": { write: write.terraformModule, firstVersion: "0.1.0" },
  bazel: { write: write.bazel },
};
