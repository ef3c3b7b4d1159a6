// A version as Release Please reads it: the first one in a text, whatever stands around it.

export interface Version {
  major: number;
  minor: number;
  patch: number;
  prerelease?: string;
  build?: string;
}

const VERSION = /(\d{1,15})\.(\d{1,15})\.(\d{1,15})(?:-([\w.-]+))?(?:\+([\w.-]+))?/;

export function parseVersion(text: string): Version | undefined {
  const [found, major, minor, patch, prerelease, build] = VERSION.exec(text) ?? [];
  return found ? { major: Number(major), minor: Number(minor), patch: Number(patch), prerelease, build } : undefined;
}

/** Of a text that has been checked. */
export const partsOf = (text: string): Version => parseVersion(text) ?? { major: 0, minor: 0, patch: 0 };

export function formatVersion({ major, minor, patch, prerelease, build }: Version): string {
  return `${major}.${minor}.${patch}${prerelease ? `-${prerelease}` : ""}${build ? `+${build}` : ""}`;
}

export const isSnapshot = (version: string): boolean => version.includes("SNAPSHOT");
