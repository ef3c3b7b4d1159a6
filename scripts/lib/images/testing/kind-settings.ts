import { join } from "node:path";
import { UsageError } from "../../core/messages/errors.ts";
import { splitPair } from "../../core/messages/words.ts";
import { temporaryFolder } from "../../core/system/cleanup.ts";
import { openImage } from "../../hosts/registry/client.ts";

export interface KindSettings {
  kindConfig?: string;
  k8sVersion?: string;
  kindWorkerCount?: number;
  kindFeatureGates?: string;
}

const NODE = "kindest/node";

/** For 1.33 or 1.33.x, the highest patch among the tags. */
export async function nodeTag(version: string, tags = () => openImage(NODE).tags()): Promise<string> {
  const [, line, patch] = /^v?(\d+\.\d+)(?:\.(?:x|(\d+)))?$/.exec(version) ?? [];
  if (patch) return `v${line}.${patch}`;
  const highest =
    line &&
    (await tags())
      .filter((tag) => Bun.semver.satisfies(tag, `${line}.x`))
      .sort(Bun.semver.order)
      .at(-1);
  if (!highest) throw new UsageError(`${NODE} has no version ${version}. Give one such as 1.33.x.`);
  return highest;
}

/** The flags of `kind create cluster`. */
export async function kindFlags({ kindConfig, k8sVersion, kindWorkerCount = 0, kindFeatureGates = "" }: KindSettings) {
  const image = k8sVersion ? ["--image", `${NODE}:${await nodeTag(k8sVersion)}`] : [];
  if (!kindWorkerCount && !kindFeatureGates) return [...image, ...(kindConfig ? ["--config", kindConfig] : [])];
  if (kindConfig) throw new UsageError("With kind_config, give the workers and the feature gates in that file.");
  const config = {
    kind: "Cluster",
    apiVersion: "kind.x-k8s.io/v1alpha4",
    featureGates: Object.fromEntries(
      (kindFeatureGates.match(/[^\s,]+/g) ?? []).map(splitPair).map(([name, value]) => [name, value !== "false"]),
    ),
    nodes: ["control-plane", ...Array(kindWorkerCount).fill("worker")].map((role) => ({ role })),
  };
  const file = join(temporaryFolder(), "kind.json");
  await Bun.write(file, JSON.stringify(config));
  return [...image, "--config", file];
}
