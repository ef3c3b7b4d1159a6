import { CONFIG } from "../../plan/support.ts";
import { Repo } from "../../support/repo.ts";
import { slipway } from "../../support/run.ts";
import { BUSYBOX, FROM_BUSYBOX } from "./engine.ts";
import { contentOf } from "./image-content.ts";

export const PUSH = { name: "push", payload: { repository: { default_branch: "main" } } };
export const FORMAT_2 = { slipway: 2 };

export const release = (tag) => ({ event: { ...PUSH, ref: `refs/tags/${tag}` } });

/** An image that holds one file, and runs nothing. */
export const dataIn = (folder, text = folder) => ({
  [`${folder}/Dockerfile`]: "FROM scratch\nCOPY data /data",
  [`${folder}/data`]: text,
});

export const shellIn = (folder) => ({
  [`${folder}/busybox`]: BUSYBOX.busybox,
  [`${folder}/Dockerfile`]: `${FROM_BUSYBOX}ENTRYPOINT ["/bin/busybox"]`,
});

/** An image whose /fetched is new each time that its step really runs, as a package would be. */
export const fetchingIn = (folder, rest = "") => ({
  [`${folder}/busybox`]: BUSYBOX.busybox,
  [`${folder}/Dockerfile`]: `${FROM_BUSYBOX}RUN ["/bin/busybox", "cp", "/proc/sys/kernel/random/uuid", "/fetched"]\nENTRYPOINT ["/bin/busybox"]\n${rest}`,
});

/** A repository of images with a place of its own in the engine's registry. Each image's context is its name. */
export class Catalog {
  constructor(engine, images, files, top = {}) {
    this.engine = engine;
    this.top = top;
    this.namespace = crypto.randomUUID().slice(0, 8);
    this.registry = `${engine.registry}/${this.namespace}`;
    this.repo = Repo.create({ ...files, ...this.config(images) });
  }

  config(images) {
    const entries = Object.entries(images).map(([name, fields]) => [name, { context: name, ...fields }]);
    return { [CONFIG]: { ...this.top, images: Object.fromEntries(entries) } };
  }

  run(words, { event = PUSH, env, onStart, root } = {}) {
    const variables = { ...this.engine.env, GITHUB_SHA: this.repo.sha(), ...env };
    return slipway(this.repo, ["images", ...words], { event, env: variables, onStart, root });
  }

  async build(flags = [], options = {}) {
    const usual = ["--reuse", "--platforms=amd64", "--cache=false", `--registry=${this.registry}`];
    const isGiven = (flag) => flags.some((each) => each.split("=")[0] === flag.split("=")[0]);
    const result = await this.run(["build", ...usual.filter((flag) => !isGiven(flag)), ...flags], options);
    if (!result.outputs.images_json) return { ...result, statuses: result.stderr };
    const images = JSON.parse(result.outputs.images_json);
    const statuses = Object.fromEntries(Object.entries(images).map(([name, { status }]) => [name, status]));
    return { ...result, images, statuses };
  }

  statuses = async (...args) => (await this.build(...args)).statuses;
  tags = (name) => this.engine.tags(`${this.namespace}/${name}`);
  manifest = (name, reference) => this.engine.manifest(`${this.namespace}/${name}`, reference);
  content = (name, reference, platform) => contentOf(`${this.registry}/${name}`, reference, platform);
  records = async (name) => (await this.tags(name)).filter((tag) => tag.startsWith("key-"));
  named = async (name) => (await this.tags(name)).filter((tag) => !/^(buildcache-|key-|[\da-f]{40})/.test(tag));
}
