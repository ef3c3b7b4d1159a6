import type { DataPath } from "./data.ts";

/** A text value in a file, and where it stands without its quotes. */
export interface Place {
  path: DataPath;
  value: string;
  start: number;
  end: number;
}

export const isAt = ({ path }: Place, ...wanted: DataPath): boolean =>
  path.length === wanted.length && wanted.every((step, at) => `${step}` === `${path[at]}`);

export const valueAt = (places: readonly Place[], ...path: DataPath): string | undefined =>
  places.find((place) => isAt(place, ...path))?.value;

/** The texts of the list at a path. */
export const itemsAt = (places: readonly Place[], ...path: DataPath): Place[] =>
  places.filter((place) => typeof place.path.at(-1) === "number" && isAt(place, ...path, place.path.at(-1) ?? 0));
