import type { Fields } from "./catalog-schema.ts";

/** Something to build: an image, or a group of them. */
export interface Target {
  section: "images" | "groups";
  name: string;
  fields: Fields;
}

export const basesOf = ({ fields }: Target): string[] => fields.depends_on ?? [];

/** The folder that holds its tests/. */
export const suiteContextOf = ({ fields }: Target): string =>
  `${fields.test_context || fields.context || fields.ko_working_directory || "."}`;
