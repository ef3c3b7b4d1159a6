import { type Catalog, servicesOf } from "./catalog.ts";
import { keyWarnings, warn } from "./catalog-warnings.ts";
import { type Release, resolveReleaseTag } from "./release-tag.ts";
import type { Target } from "./target.ts";

function withVersion(lines: string | null | undefined, version: string): string {
  const others = lines?.trim() ? lines.replace(/[\r\n]+$/, "").split(/\r?\n/) : [];
  return [...others.filter((line) => !/^\s*VERSION=/.test(line)), `VERSION=${version}`].join("\n");
}

/** The target as this release builds it, or `undefined` when the release is not for it. */
function releaseOf(target: Target, { name, version }: Release, catalog: Catalog): Target | undefined {
  const fields = { ...target.fields };
  if (target.section === "images") {
    if (target.name !== name) return undefined;
  } else {
    // An image and a group that both built the name would race for one tag.
    const isImage = catalog.targets.some((other) => other.section === "images" && other.name === name);
    if (isImage || !servicesOf(target).includes(name)) return undefined;
    fields.services = [name];
    if (Array.isArray(fields.smoke_test)) fields.smoke_test = fields.smoke_test.filter((service) => service === name);
  }
  fields.env = withVersion(fields.env, version);
  fields.build_args = withVersion(fields.build_args, version);
  return { ...target, fields };
}

export function planRelease(catalog: Catalog, tag: string) {
  const release = resolveReleaseTag(tag, catalog);
  const decisions = catalog.targets.map((target) => {
    const released = releaseOf(target, release, catalog);
    return { target: released ?? target, reasons: released ? [`the tag ${tag} releases it`] : [] };
  });
  return { decisions, tag: release.version, warnings: warn(catalog, keyWarnings(catalog)) };
}
