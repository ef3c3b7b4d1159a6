// Builds a team's own workflows, and adopts Slipway beside them.
import { parse } from "yaml";
import { withoutDocker } from "../plan/support.ts";
import { succeed } from "../support/run.ts";
import { initialize } from "./support.ts";

export const DOCKERFILE = "FROM alpine\nARG VERSION COMMIT TRIPLE\n";
export const ON = { push: { branches: ["main"], tags: ["v*"] }, pull_request: null };
export const ON_TAG = { push: { tags: ["v*"] } };
export const SHOP = "ghcr.io/acme/shop";
export const DELETE = "you can delete it";

export const workflow = (on, jobs, name = "docker") => ({ [`.github/workflows/${name}.yml`]: { name, on, jobs } });
export const steps = (on, ...list) => workflow(on, { build: { steps: list } });
export const run = (script, more) => ({ run: script, ...more });
export const metadata = (inputs) => ({
  id: "meta",
  uses: "docker/metadata-action@v5",
  with: { images: SHOP, ...inputs },
});
export const buildPush = (inputs, more) => ({
  uses: "docker/build-push-action@v6",
  with: {
    context: ".",
    push: "${{ github.event_name != 'pull_request' }}",
    tags: "${{ steps.meta.outputs.tags }}",
    ...inputs,
  },
  ...more,
});
export const tagged = (name, ...tags) => tags.map((tag) => `${name}:${tag}`);

export async function adopt(files, tags, options) {
  const { repo, stdout, images } = await initialize({ Dockerfile: DOCKERFILE, ...files }, tags, options);
  const commit = repo.sha();
  async function explain(...flags) {
    const { outputs } = await succeed(repo, ["images", "explain", "--source=acme/ci", ...flags], {
      env: withoutDocker(),
    });
    return JSON.parse(outputs.images_json.replaceAll(commit, "COMMIT").replaceAll(commit.slice(0, 7), "SHA"));
  }
  const references = async (...flags) => (await explain(...flags)).flatMap((image) => image.references).sort();
  const caller = (name = "images") => parse(repo.read(`.github/workflows/${name}.yaml`));
  return { repo, stdout, images, explain, references, caller };
}
