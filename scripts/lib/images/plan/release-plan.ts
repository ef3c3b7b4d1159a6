import { type Catalog, hasTagRules } from "./catalog.ts";
import { keyWarnings, warn } from "./catalog-warnings.ts";
import { type Releasing, releaseFor } from "./release-tag.ts";
import type { Target } from "./target.ts";

const isVersionLine = (line: string) => /^\s*VERSION=/.test(line);

/** `keepsOwn` leaves a VERSION that is made of placeholders. A list is how values with line breaks are held. */
function withVersion(value: string | string[] | null | undefined, version: string, keepsOwn: boolean) {
  const text = typeof value === "string" && value.trim() ? value.replace(/[\r\n]+$/, "").split(/\r?\n/) : [];
  const lines = Array.isArray(value) ? value : text;
  if (keepsOwn && lines.some((line) => isVersionLine(line) && line.includes("{{"))) return value;
  const stamped = [...lines.filter((line) => !isVersionLine(line)), `VERSION=${version}`];
  return Array.isArray(value) ? stamped : stamped.join("\n");
}

/** The target as the release builds it. One with tag rules says itself which arguments it takes. */
export function asReleased(target: Target, { name, version }: Releasing, catalog: Catalog): Target {
  if (hasTagRules(target, catalog)) return target;
  const fields: Record<string, unknown> = { ...target.fields };
  if (target.section === "groups") {
    fields.services = [name];
    if (Array.isArray(fields.smoke_test)) fields.smoke_test = fields.smoke_test.filter((service) => service === name);
  }
  fields.env = withVersion(target.fields.env, version, catalog.format === 2);
  fields.build_args = withVersion(target.fields.build_args, version, catalog.format === 2);
  return { ...target, fields };
}

export function planRelease(catalog: Catalog, tag: string, asRepository: boolean) {
  const release = releaseFor(tag, catalog, asRepository);
  const decisions = catalog.targets.map((target) =>
    release.includes(target)
      ? { target: asReleased(target, release, catalog), reasons: [`the tag ${tag} releases it`] }
      : { target, reasons: [] },
  );
  return { decisions, tag: release.version, warnings: warn(catalog, keyWarnings(catalog)) };
}
