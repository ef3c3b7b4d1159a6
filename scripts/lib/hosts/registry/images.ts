import { type Descriptor, type ImageRepository, INDEX_TYPE, type Manifest, manifestOf } from "./client.ts";
import { usualSpelling } from "./platforms.ts";

interface ImageConfig {
  os: string;
  architecture: string;
  variant?: string;
  config?: {
    User?: string;
    Entrypoint?: string[];
    ExposedPorts?: Record<string, unknown>;
    Labels?: Record<string, string>;
    OnBuild?: string[];
  };
}

export interface Image extends ImageConfig {
  layers: Descriptor[];
}

export function platformOf({ platform }: Descriptor): string {
  return usualSpelling([platform?.os, platform?.architecture, platform?.variant].filter(Boolean).join("/"));
}

export const labelOf = (image: ImageConfig | undefined, name: string): string | undefined =>
  image?.config?.Labels?.[`org.opencontainers.image.${name}`];

/** The image that a manifest is, or that an index lists for the platform, or else lists first. */
export async function imageIn(
  repository: ImageRepository,
  manifest: Manifest,
  platform = "linux/amd64",
): Promise<Image | undefined> {
  const { manifests = [], config, layers } = manifest;
  if (config) return { ...(await repository.json<ImageConfig>(config)), layers: layers ?? [] };
  const child = manifests.find((each) => platformOf(each) === platform) ?? manifests[0];
  const listed = child && (await repository.manifest(child.digest));
  return listed && imageIn(repository, listed, platform);
}

/** One index of several platforms' images. One that has a bill of materials comes as an index itself. */
export async function indexOf(
  repository: ImageRepository,
  parts: Manifest[],
  annotations?: Record<string, string>,
): Promise<Manifest> {
  const listed = parts.map(async (part) => {
    if (part.manifests) return part.manifests;
    const { os, architecture, variant } = (await imageIn(repository, part)) as Image;
    return { mediaType: part.mediaType, digest: part.digest, size: part.size, platform: { architecture, os, variant } };
  });
  const index = { schemaVersion: 2, mediaType: INDEX_TYPE, manifests: (await Promise.all(listed)).flat(), annotations };
  return manifestOf(Buffer.from(JSON.stringify(index)), INDEX_TYPE);
}
