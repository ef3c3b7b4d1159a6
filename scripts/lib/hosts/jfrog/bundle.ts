// https://github.com/jfrog/jfrog-client-go/tree/master/lifecycle/services: create.go and status.go
import { Failure, UsageError } from "../../core/messages/errors.ts";
import { log } from "../../core/messages/log.ts";
import { refusal } from "../../core/system/http.ts";
import { poll } from "../../core/system/retry.ts";
import { connectJfrog, type JfrogOptions } from "./client.ts";

const API = "lifecycle/api/v2/release_bundle";
const MINUTES = 30;

interface Options extends JfrogOptions {
  jfBundleName: string;
  version: string;
  jfBuildNames: string[];
  jfImages: string[];
  jfSigningKey?: string;
  dryRun: boolean;
}

function partsOf(text: string, pattern: RegExp, form: string): string[] {
  const parts = pattern.exec(text.trim())?.slice(1);
  if (!parts) throw new UsageError(`${JSON.stringify(text)} is not ${form}.`);
  return parts;
}

function sourcesOf({ jfBuildNames, jfImages, jfProject }: Options) {
  const builds = jfBuildNames
    .flatMap((line) => line.split(","))
    .map((build) => {
      const [build_name, build_number] = partsOf(build, /^(.+):(.+)$/, "a build's name:number");
      return { build_name, build_number, build_repository: `${jfProject}-build-info` };
    });
  const packages = jfImages.map((image) => {
    const [repository_key, package_name, package_version] = partsOf(
      image,
      /^([\w-]+)\/([^:@]+):([\w.-]+)$/,
      "an image's repository/name:tag",
    );
    return { package_type: "docker", repository_key, package_name, package_version };
  });
  if (!builds.length && !packages.length) throw new UsageError("Pass jf-build-names, jf-images or both.");
  // Older servers know only the form with one source.
  if (!packages.length) return { source_type: "builds", source: { builds } };
  return {
    sources: [...(builds.length ? [{ source_type: "builds", builds }] : []), { source_type: "packages", packages }],
  };
}

export async function bundle(options: Options) {
  const { jfBundleName: name, version, jfSigningKey: key } = options;
  const json = { release_bundle_name: name, release_bundle_version: version, ...sourcesOf(options) };
  if (options.dryRun) return { outputs: { created: false }, report: `Would create ${JSON.stringify(json, null, 2)}` };
  const jfrog = await connectJfrog(options);
  const project = `project=${encodeURIComponent(jfrog.project)}`;
  async function status() {
    const response = await jfrog.request(
      `${API}/statuses/${encodeURIComponent(name)}/${encodeURIComponent(version)}?${project}`,
    );
    if (response.status === 404) return undefined;
    if (!response.ok) throw await refusal(response, "look up the bundle");
    return (await response.json()) as { status: string; messages?: { text: string }[] };
  }

  const created = !(await status());
  if (created) {
    const headers: Record<string, string> = key ? { "x-jfrog-signing-key-name": key } : {};
    const response = await jfrog.request(`${API}?${project}&async=true`, { method: "POST", json, headers });
    // A conflict is this very request, repeated after its answer was lost.
    if (!response.ok && response.status !== 409) throw await refusal(response, "create the bundle");
  } else
    log.warning(
      `${name} ${version} exists already, and a bundle never changes. To bundle other builds, raise the version.`,
    );
  const end = await poll(MINUTES * 60_000, async () => {
    const now = await status();
    return now && !/PENDING|PROCESSING|IN_PROGRESS|STARTED/.test(now.status) ? now : undefined;
  });
  if (end?.status !== "COMPLETED")
    throw new Failure(
      `${name} ${version} is ${end?.status ?? `not done after ${MINUTES} minutes`}. ${end?.messages?.map(({ text }) => text).join(" ") ?? ""}`,
    );
  return { outputs: { created }, report: `The bundle ${name} ${version} is complete.` };
}
