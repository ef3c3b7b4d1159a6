import type { Needs } from "../dockerfile/needs.ts";
import { repositoryOf, shortNameOf } from "../dockerfile/references.ts";

interface Sibling {
  name: string;
  /** The repositories that it is known to be tagged in, such as ghcr.io/acme/base. */
  aliases: string[];
  /** What it is built on. */
  images: Needs["images"];
}

/** Namespaces whose images have everyday names, such as `base`. */
const VENDORS =
  /(^|\/)(library|distroless|chainguard|bitnami|nvidia|redhat|ubi\d*|devcontainers|mcr\.microsoft\.com)\//;

/** The image of this repository that a reference means, and whether its whole name says so. */
export function siblingFor<Image extends Sibling>(
  reference: string,
  others: Image[],
): { sibling: Image; isCertain: boolean } | undefined {
  // A digest names a published image for good, whatever is rebuilt.
  if (reference.includes("@")) return undefined;
  const [repository, short] = [repositoryOf(reference), shortNameOf(reference)];
  // An image named nginx is usually built on the public one, and so are its neighbours.
  const candidates = others.filter(({ images }) => !images.some((base) => repositoryOf(base.reference) === repository));
  const exact = candidates.find(({ aliases }) => aliases.includes(repository));
  if (exact) return { sibling: exact, isCertain: true };

  const isPublic = repository === short ? /:(?!latest$|local$|dev$|main$)/.test(reference) : VENDORS.test(repository);
  const alike = candidates.find(({ name, aliases }) => [name, ...aliases.map(shortNameOf)].includes(short));
  return alike && !isPublic ? { sibling: alike, isCertain: false } : undefined;
}
