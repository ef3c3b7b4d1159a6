// The tags of an image that has no rules of its own.
import { imageTag } from "../docker/names.ts";
import type { FloatingTag, Tag } from "./tag.ts";

const STABLE = /^v?(\d+)\.(\d+)\.\d+$/;

/** X.Y, X and latest. A prerelease has none. */
export function floatingTagsOf(version: string): FloatingTag[] {
  const [, major, minor] = STABLE.exec(version) ?? [];
  if (!major || !minor) return [];
  const release = { kind: "floating", version, spelling: { prefix: "", numbers: 3, suffix: "" } } as const;
  return [
    { ...release, name: `${major}.${minor}`, line: [Number(major), Number(minor)] },
    { ...release, name: major, line: [Number(major)] },
    { ...release, name: "latest", line: [] },
  ];
}

interface Run {
  commit: string;
  /** The branch or the version. */
  name: string;
  isRelease: boolean;
  withFloatingTags: boolean;
}

export function builtInTags({ commit, name, isRelease, withFloatingTags }: Run): Tag[] {
  const ofCommit: Tag = { kind: "commit", name: commit };
  const named: Tag = { kind: isRelease && /\d/.test(name) ? "version" : "branch", name: imageTag(name) };
  return [ofCommit, named, ...(withFloatingTags ? floatingTagsOf(name) : [])];
}

/** For docker-build, whose callers pass bare text. `isRelease` says that a version among it is a released one. */
export function tagFromText(text: string, isRelease: boolean): Tag {
  const name = imageTag(text);
  if (/^[\da-f]{40}/.test(name)) return { kind: "commit", name };
  if (/^v?\d+\.\d+\.\d/.test(name)) return { kind: isRelease ? "version" : "plain", name };
  if (/^(latest|v?\d+(\.\d+)?)$/.test(name)) return { kind: "floating", name, line: [] };
  return { kind: "branch", name };
}
