// https://jfrog.com/help/r/jfrog-rest-apis/deploy-artifact, /set-item-properties and /build-upload; https://github.com/jfrog/build-info
import { statSync } from "node:fs";
import { UsageError } from "../../core/messages/errors.ts";
import { serverUrl } from "../../core/system/environment.ts";
import { refusal } from "../../core/system/http.ts";
import { mapLimited } from "../../core/system/parallel.ts";
import type { Jfrog } from "./client.ts";

export type Checksums = Record<"md5" | "sha1" | "sha256", string>;

const SLOWEST_BYTES_PER_MS = 200;

const encoded = (address: string) => address.split("/").map(encodeURIComponent).join("/");

export async function storedSha256(jfrog: Jfrog, address: string): Promise<string | undefined> {
  const response = await jfrog.request(`artifactory/api/storage/${encoded(address)}`);
  if (response.status === 404) return undefined;
  if (!response.ok) throw await refusal(response, `look up ${address}`);
  return ((await response.json()) as { checksums?: Partial<Checksums> }).checksums?.sha256 ?? "";
}

/** Artifactory refuses content that does not match the checksums. */
export async function upload(
  jfrog: Jfrog,
  file: string,
  address: string,
  sums: Checksums,
  properties: Record<string, string[]>,
): Promise<void> {
  const matrix = Object.entries(properties).flatMap(([key, values]) =>
    values.map((value) => `;${key}=${encodeURIComponent(value)}`),
  );
  const { size } = statSync(file);
  const response = await jfrog.request(`artifactory/${encoded(address)}${matrix.join("")}`, {
    method: "PUT",
    headers: {
      "content-length": `${size}`,
      "x-checksum": sums.md5,
      "x-checksum-sha1": sums.sha1,
      "x-checksum-sha256": sums.sha256,
    },
    body: () => Bun.file(file).stream(),
    timeoutMs: 60_000 + Math.ceil(size / SLOWEST_BYTES_PER_MS),
  });
  if (!response.ok) throw await refusal(response, `upload ${address}`);
}

/** Keeps the values that it has, so that earlier builds stay linked to the file too. */
export async function addProperties(
  jfrog: Jfrog,
  address: string,
  properties: Record<string, string[]>,
): Promise<void> {
  const path = `artifactory/api/storage/${encoded(address)}?properties`;
  const current = await jfrog.request(path);
  if (!current.ok && current.status !== 404) throw await refusal(current, `read the properties of ${address}`);
  const had = current.ok ? ((await current.json()) as { properties?: typeof properties }).properties : undefined;
  const escaped = (value: string) => encodeURIComponent(value.replace(/[,\\|=]/g, "\\$&"));
  const settings = Object.entries(properties).map(
    ([key, values]) => `${key}=${[...new Set([...(had?.[key] ?? []), ...values])].map(escaped)}`,
  );
  const response = await jfrog.request(`${path}=${settings.join(";")}&recursive=0`, { method: "PUT" });
  if (!response.ok) throw await refusal(response, `set the properties of ${address}`);
}

interface Build {
  name: string;
  number: string;
  started: Date;
}

export function newBuild(options: { jfBuildName: string; jfBuildId?: string; version: string }): Build {
  const [name, number] = [options.jfBuildName, options.jfBuildId ?? process.env.GITHUB_RUN_ID ?? options.version];
  if (`${name}${number}`.includes(";"))
    throw new UsageError("Artifactory splits a build's name or id at a semicolon. Leave that out.");
  return { name, number, started: new Date() };
}

/** The properties by which Artifactory links a file to a build. */
export const linkTo = ({ name, number, started }: Build) => ({
  "build.name": [name],
  "build.number": [number],
  "build.timestamp": [`${+started}`],
});

/** The files that lie in a folder, with their checksums; none where there is no such folder. */
export async function filesIn(jfrog: Jfrog, folder: string): Promise<{ address: string; sums: Checksums }[]> {
  async function read(
    address: string,
  ): Promise<{ children?: { uri: string; folder: boolean }[]; checksums: Checksums }> {
    const response = await jfrog.request(`artifactory/api/storage/${encoded(address)}`);
    if (!response.ok && response.status !== 404) throw await refusal(response, `look up ${address}`);
    return (await response.json()) as never;
  }
  const addresses = ((await read(folder)).children ?? []).flatMap((each) => (each.folder ? [] : folder + each.uri));
  return mapLimited(addresses, 4, async (address) => ({ address, sums: (await read(address)).checksums }));
}

export async function publishBuild(jfrog: Jfrog, { name, number, started }: Build, modules: object[]): Promise<void> {
  const { GITHUB_REPOSITORY: slug, GITHUB_RUN_ID: run, GITHUB_SHA: revision } = process.env;
  const origin = slug && {
    url: `${serverUrl()}/${slug}/actions/runs/${run}`,
    vcs: [{ url: `${serverUrl()}/${slug}.git`, revision }],
  };
  const json = {
    version: "1.0.1",
    name,
    number,
    started: started.toISOString().replace("Z", "+0000"),
    ...origin,
    modules,
  };
  const response = await jfrog.request(`artifactory/api/build?project=${encodeURIComponent(jfrog.project)}`, {
    method: "PUT",
    json,
  });
  if (!response.ok) throw await refusal(response, "publish the build-info");
}
