import { lstatSync, readdirSync, readFileSync, readlinkSync } from "node:fs";
import { join } from "node:path";
import { openImage } from "../../../scripts/lib/hosts/registry/client.ts";
import { imageIn } from "../../../scripts/lib/hosts/registry/images.ts";
import { mustExecute } from "../../support/run.ts";
import { scratch } from "../../support/scratch.ts";

function describe(file) {
  const stats = lstatSync(file);
  if (stats.isSymbolicLink()) return `-> ${readlinkSync(file)}`;
  const bytes = stats.isFile() ? readFileSync(file) : "";
  return `${(stats.mode & 0o7777).toString(8)} ${bytes.length > 200 ? Bun.SHA256.hash(bytes, "hex") : bytes}`;
}

/** What a container of a pushed image would see, without the times and the labels that say where it was built. */
export async function contentOf(name, reference, platform) {
  const repository = openImage(name);
  const { layers, config } = await imageIn(repository, await repository.require(reference), platform);
  const root = scratch();
  for (const { digest } of layers) {
    const layer = await fetch(`http://${name.replace("/", "/v2/")}/blobs/${digest}`);
    await mustExecute(["tar", "-xzpC", root], { input: await layer.bytes() });
  }
  const paths = readdirSync(root, { recursive: true }).sort();
  const labels = Object.entries(config.Labels ?? {}).filter(
    ([label]) => !label.startsWith("org.opencontainers.image."),
  );
  return {
    files: Object.fromEntries(paths.map((path) => [path, describe(join(root, path))])),
    config: { ...config, Labels: Object.fromEntries(labels) },
  };
}
