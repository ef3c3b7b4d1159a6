import { Failure } from "../../core/messages/errors.ts";
import { type Manifest, openImage } from "../../hosts/registry/client.ts";
import { type Image, imageIn } from "../../hosts/registry/images.ts";
import type { ImageSpec } from "../specs/spec.ts";

const sizeOf = ({ layers }: Image) => layers.reduce((sum, { size }) => sum + size, 0);

function inUnits(bytes: number): string {
  if (bytes < 1e3) return `${bytes} B`;
  return bytes < 1e6 ? `${(bytes / 1e3).toFixed(1)} kB` : `${(bytes / 1e6).toFixed(1)} MB`;
}

const TRAITS: Record<string, (image: Image) => string> = {
  user: ({ config }) => config?.User || "root",
  entrypoint: ({ config }) => config?.Entrypoint?.join(" ") || "none",
  ports: ({ config }) =>
    Object.keys(config?.ExposedPorts ?? {})
      .sort()
      .join(" ") || "none",
  "base layer": ({ layers }) => layers[0]?.digest.slice("sha256:".length).slice(0, 12) ?? "none",
};

/** Its compressed size, and what a reviewer would want to know of it against the default branch's image. */
export async function compare(spec: ImageSpec, index: Manifest): Promise<string> {
  const repository = openImage(spec.workingImage);
  const platform = spec.platforms[0];
  const { tag, description } = spec.baseline;
  try {
    const earlier = await repository.manifest(tag);
    const [now, before] = await Promise.all(
      [index, earlier].map((each) => each && imageIn(repository, each, platform)),
    );
    if (!now || !before) return now ? inUnits(sizeOf(now)) : "";
    const growth = sizeOf(now) - sizeOf(before);
    const changes = Object.entries(TRAITS).flatMap(([name, of]) =>
      of(now) === of(before) ? [] : `${name} ${of(before)} → ${of(now)}`,
    );
    return [
      `${inUnits(sizeOf(now))} (${growth < 0 ? "-" : "+"}${inUnits(Math.abs(growth))} against ${description})`,
      ...changes,
    ].join("; ");
  } catch (error) {
    // No reason to hold a good image back.
    if (error instanceof Failure) return "";
    throw error;
  }
}
