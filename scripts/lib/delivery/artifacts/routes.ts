// https://jfrog.com/help/r/jfrog-artifactory-documentation/set-the-target-path-for-debian

import { basename, resolve } from "node:path";
import { rootIn, xmlTextAt } from "../../core/files/xml.ts";
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { run } from "../../core/system/process.ts";
import type { Makers } from "./collect.ts";
import { isDeb } from "./folder.ts";
import { mavenLayout } from "./maven.ts";

export const TYPES = ["deb", "rpm", "maven", "nuget", "generic"] as const;

export interface Route {
  type: (typeof TYPES)[number];
  path: string;
  properties?: Record<string, string[]>;
}

export interface RouteOptions {
  source: string;
  version: string;
  jfBuildName: string;
  debDistribution?: string;
  debComponent: string;
  jarGroupId?: string;
}

const CODENAMES = {
  "ubuntu20.04": "focal",
  "ubuntu22.04": "jammy",
  "ubuntu24.04": "noble",
  "ubuntu26.04": "resolute",
  debian11: "bullseye",
  debian12: "bookworm",
  debian13: "trixie",
};

function codenameIn(text: string): string | undefined {
  const plain = text.toLowerCase().replace(/(ubuntu|debian)[-:_]/g, "$1");
  return Object.entries(CODENAMES).find((names) => names.some((name) => plain.includes(name)))?.[1];
}

async function ask(file: string, command: string[]): Promise<string> {
  const { code, stdout } = await run(command, { quiet: true });
  if (code) throw new Failure(`${command[0]} cannot read this package.`, { file });
  return stdout;
}

/** Artifactory takes the upload of X.sha1 as setting X's checksum. It serves such files by itself. */
function withoutChecksums(files: string[]): string[] {
  const all = new Set(files);
  return files.filter((file) => {
    const [, subject, signature] = /^(.+)\.(?:md5|sha1|sha256)(\.asc)?$/.exec(file) ?? [];
    if (subject && !signature && !all.has(subject))
      throw new UsageError(`Artifactory would take this for the checksum of ${subject}. Give it another name.`, {
        file,
      });
    if (subject && all.has(subject)) log.info(`${file} is left out: Artifactory has the checksums of ${subject}.`);
    return !subject || !all.has(subject);
  });
}

export async function routeFiles(files: string[], makers: Makers, options: RouteOptions): Promise<Map<string, Route>> {
  const inMaven = await mavenLayout(options, files);
  const routes = new Map<string, Route>();

  async function routeOf(file: string): Promise<Route> {
    const [name, path] = [basename(file), resolve(options.source, file)];
    // The files are sorted, so what a signature signs came before it.
    const signed = file.endsWith(".asc") && routes.get(file.slice(0, -".asc".length));
    if (signed) return { type: signed.type, path: `${signed.path}.asc` };
    if (isDeb(file)) {
      const [pack, architecture = ""] = (
        await ask(file, ["dpkg-deb", "--show", `--showformat=\${Package} \${Architecture}`, path])
      ).split(" ");
      const ofLegs = (makers.get(file) ?? []).flatMap(({ distro }) => (distro ? (codenameIn(distro) ?? distro) : []));
      const named =
        options.debDistribution?.split(/[\s,]+/) ?? (ofLegs.length ? ofLegs : [codenameIn(file) ?? []].flat());
      const distributions = [...new Set(named)];
      if (!distributions.length)
        throw new UsageError("Nothing says which distribution this is for. Pass deb-distribution.", { file });
      const properties = {
        "deb.distribution": distributions,
        "deb.component": [options.debComponent],
        "deb.architecture": [architecture],
      };
      return { type: "deb", path: `pool/${distributions[0]}/${pack}/${name}`, properties };
    }
    if (file.endsWith(".rpm")) {
      const format = "%{RELEASE} %|SOURCERPM?{%{ARCH}}:{src}|";
      const [release = "", architecture] = (
        await ask(file, ["rpm", "--nosignature", "--nomanifest", "-qp", "--queryformat", format, path])
      ).split(" ");
      return { type: "rpm", path: `${/\.([a-z]+\d+)/.exec(release)?.[1] ?? "any"}/${architecture}/${name}` };
    }
    if (inMaven.has(file)) return { type: "maven", path: inMaven.get(file) as string };
    const extension = /\.s?nupkg$/.exec(file)?.[0];
    if (!extension) return { type: "generic", path: `${options.jfBuildName}/${options.version}/${file}` };
    const nuspec = await ask(file, ["unzip", "-p", path, "*.nuspec"]);
    const root = rootIn(nuspec);
    const id = xmlTextAt(root, "metadata/id");
    const version = xmlTextAt(root, "metadata/version");
    if (!id || !version) throw new Failure("This package's nuspec has no id or no version.", { file });
    return { type: "nuget", path: `${id}/${version}/${id}.${version}${extension}` };
  }

  // The layout adds the POMs that it took out of jars.
  for (const file of new Set([...withoutChecksums(files), ...inMaven.keys()])) routes.set(file, await routeOf(file));
  return routes;
}
