/** An image's name without its tag and its digest. */
export const repositoryOf = (reference: string): string => reference.replace(/@.*/, "").replace(/:[^/]*$/, "");

/** The part after the registry and the namespace. */
export const shortNameOf = (reference: string): string => repositoryOf(reference).replace(/^.*\//, "");

/** An image of this repository that another is built on. */
export interface Base {
  name: string;
  /** The whole names that it is pushed under. */
  images: string[];
}

const withoutHub = (name: string) => name.replace(/^(index\.)?docker\.io\//, "");

/** Those of a Dockerfile's images that mean the base, under any tag: by a whole name, or else in whichever registry. */
export function usesOf<Use extends { reference: string }>(base: Base, uses: Use[]): Use[] {
  const wholeNames = base.images.map(withoutHub);
  const exact = uses.filter(({ reference }) => wholeNames.includes(withoutHub(repositoryOf(reference))));
  if (exact.length) return exact;
  return uses.filter(({ reference }) => `/${repositoryOf(reference)}`.endsWith(`/${base.name.toLowerCase()}`));
}
