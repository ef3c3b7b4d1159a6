import { UsageError } from "../../core/messages/errors.ts";

const COMPONENT = /^[a-z\d]+(?:(?:\.|__?|-+)[a-z\d]+)*$/;

export const isNamePart = (text: string): boolean => COMPONENT.test(text);

/** Any ref's name as an image tag. One that had to be cut ends in a hash, so that two long names stay apart. */
export function imageTag(name: string): string {
  const tag = name.replace(/[^\w.-]+/g, "-").replace(/^[.-]+/, "") || "untitled";
  return tag.length <= 128 ? tag : `${tag.slice(0, 119)}-${shortHash(name).slice(0, 8)}`;
}

export const shortHash = (text: string): string =>
  new Bun.CryptoHasher("sha256").update(text).digest("hex").slice(0, 12);

export function registryOf(registry: string | undefined): string {
  const owner = process.env.GITHUB_REPOSITORY?.split("/")[0];
  if (!registry && !owner) throw new UsageError("Name the registry, as in --registry ghcr.io/acme.");
  return (registry ?? `ghcr.io/${owner}`)
    .trim()
    .replace(/^https?:\/\/|\/+$/g, "")
    .toLowerCase();
}

function checked(image: string, parts: string[]): string {
  const wrong = parts.find((part) => !COMPONENT.test(part));
  if (wrong === undefined) return image;
  throw new UsageError(
    `${image} is no image name: ${JSON.stringify(wrong)} must be letters and digits, joined by ., _ or -.`,
  );
}

export function imageOf({ registry, imageName }: { registry?: string; imageName: string }): string {
  const image = `${registryOf(registry)}/${imageName.trim().toLowerCase()}`;
  return checked(image, image.split("/").slice(1));
}

/** A name with its registry, or without one for Docker Hub. */
export function wholeName(typed: string): string {
  const image = typed.toLowerCase();
  const [first = "", ...rest] = image.split("/");
  const hasHost = rest.length > 0 && /^[\w.-]+(:\d+)?$/.test(first);
  return checked(image, hasHost ? rest : [first, ...rest]);
}

export const RECORD_TAG = /^key-[\da-f]{48}(-[\da-f]{12})?$/;
