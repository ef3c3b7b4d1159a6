// https://github.com/googleapis/release-please/blob/main/docs/customizing.md
import { posix } from "node:path";
import type { TextFile } from "../../core/files/text-file.ts";
import { readPackages } from "../../projects/workspaces/packages.ts";
import { stampCargo } from "../stamp/cargo.ts";
import { Drafts } from "../stamp/drafts.ts";
import { stampGradle } from "../stamp/gradle.ts";
import { stampMaven } from "../stamp/maven.ts";
import { stampPackages } from "../stamp/npm.ts";
import { stampPython } from "../stamp/python.ts";
import { stampRuby } from "../stamp/ruby.ts";

interface Versioned {
  folder: string;
  releaseType?: string;
  versionFile?: string;
  version: string;
}

const VERSION = /\d+\.\d+\.\d+(-[\w.-]+)?/;

type Writer = (drafts: Drafts, component: Versioned) => unknown;

const inFile =
  (usual: string | undefined, pattern = VERSION): Writer =>
  (drafts, { folder, versionFile = usual, version }) =>
    versionFile && drafts.replace(`${folder}/${versionFile}`, pattern, version);

const WRITERS: Record<string, Writer> = {
  // Those of a workspace are written together, below.
  node: () => {},
  python: (drafts, { folder, version }) => stampPython(drafts, folder, version),
  rust: (drafts, { folder, version }) => stampCargo(drafts, folder, version),
  maven: (drafts, { folder, version }) => stampMaven(drafts, folder, version),
  java: (drafts, { folder, version }) => stampGradle(drafts, folder, version),
  simple: inFile("version.txt"),
  go: inFile(undefined),
  ruby: (drafts, { folder, versionFile, version }) => versionFile && stampRuby(drafts, folder, versionFile, version),
  helm: inFile("Chart.yaml", /(?<=^version: *["']?)\d[^\s"']*/m),
  dart: inFile("pubspec.yaml", /(?<=^version: *["']?)\d[^\s"'+]*/m),
  php: inFile("composer.json", /(?<=^(?: {2}| {4}|\t)"version": *")[^"]*/m),
};

export const RELEASE_TYPES = Object.keys(WRITERS);

/** The files that hold the components' versions, as they have to become. */
export async function versionFiles(components: Versioned[]): Promise<TextFile[]> {
  const drafts = new Drafts();
  for (const component of components) await WRITERS[component.releaseType ?? ""]?.(drafts, component);

  const versions = new Map(
    components.filter(({ releaseType }) => releaseType === "node").map((each) => [each.folder, each.version]),
  );
  const members = new Set(versions.size ? (await readPackages()).map(({ folder }) => folder) : []);
  for (const root of new Set([...versions.keys()].map((folder) => (members.has(folder) ? "." : folder))))
    await stampPackages(drafts, ({ folder }) => versions.get(posix.join(root, folder)), root);
  return drafts.files;
}
