import { UsageError } from "./lib/core/messages/errors.ts";
import { readEvent } from "./lib/core/script/event.ts";
import { ref } from "./lib/core/script/inputs.ts";
import { defineScript } from "./lib/core/script/script.ts";
import { readCatalog } from "./lib/images/plan/catalog.ts";
import { config } from "./lib/images/plan/inputs.ts";
import { malformedTag, resolveReleaseTag, splitReleaseTag } from "./lib/images/plan/release-tag.ts";

export default await defineScript(import.meta, {
  description: "Split a release tag into its image and version.",
  inputs: {
    tag: ref("The tag, <image>/v<semver>. By default the pushed one.", { placeholder: "TAG" }),
    config: { ...config, description: "The images file, read only to find the image for a bare v<semver>." },
  },
  outputs: { image_name: "The image that the tag releases.", version: "The version, with its v." },
  async run({ tag = readEvent().tag, config }) {
    if (!tag) throw new UsageError("This run is not for a tag. Pass one, as in --tag api/v1.2.3.");
    const parts = splitReleaseTag(tag);
    if (!parts) throw new UsageError(malformedTag(tag));
    const { name, version } = parts.name ? parts : resolveReleaseTag(tag, await readCatalog(config));
    return { outputs: { image_name: name, version }, report: `${name} ${version}` };
  },
});
