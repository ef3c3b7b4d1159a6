/** An image's name without its tag and its digest. */
export const repositoryOf = (reference: string): string => reference.replace(/@.*/, "").replace(/:[^/]*$/, "");

/** The part after the registry and the namespace. */
export const shortNameOf = (reference: string): string => repositoryOf(reference).replace(/^.*\//, "");
