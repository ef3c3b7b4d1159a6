import { readdirSync, readFileSync } from "node:fs";
import { parse } from "yaml";

/** The launcher runs a copy of the scripts alone, and says where the rest is. */
export const HOME = process.env.SLIPWAY_HOME ?? `${import.meta.dir}/../../..`;
export const TEMPLATES = `${HOME}/.github/workflow-templates`;
export const PLACEHOLDER = { source: "OWNER/slipway", ref: "REF" };

/** Holds when all that it states does. */
export interface Fit {
  /** Globs that each match a file. */
  files?: string[];
  /** Globs that match none. */
  unless?: string[];
  branch?: string;
  /** A sign that is there, and one that is not; see signs.ts. */
  sign?: string;
  without?: string;
  /** Another template, which is written or in use. */
  beside?: string;
  /** Inputs that such a repository needs. */
  with?: Record<string, string | boolean>;
}

export interface Template {
  name: string;
  text: string;
  /** `init` writes it when one of these holds. */
  fits: Fit[];
  /** Otherwise it suggests it when one of these does. */
  suits: Fit[];
  /** Why it is only suggested. */
  caveat?: string;
  /** Marks a way to release, with its rank. Only the first that fits is written. */
  releases?: number;
  /** Settings that a person has to make. */
  needs: string[];
  /** Other files to write, by their path, each from a file beside the template. */
  files?: Record<string, string>;
}

/** A template says when it fits, and what it needs, in YAML on lines that start with `#>`. */
export function readTemplates(): Template[] {
  return readdirSync(TEMPLATES)
    .filter((file) => file.endsWith(".yaml"))
    .sort()
    .map((file) => {
      const text = readFileSync(`${TEMPLATES}/${file}`, "utf8");
      const about = parse(text.match(/(?<=^#> ).*\n/gm)?.join("") ?? "{}");
      return {
        fits: [],
        suits: [],
        needs: [],
        ...about,
        name: file.slice(0, -".yaml".length),
        text: text.replace(/^#> .*\n/gm, ""),
      };
    });
}
