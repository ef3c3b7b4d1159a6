import { USUAL_PLATFORMS } from "../dockerfile/platforms.ts";
import type { Fields } from "../plan/catalog-schema.ts";

/** An entry may hold a switch as text. */
export const isOn = (value: unknown): boolean => `${value}` === "true";

export function platformsOf(fields: Fields, { platforms }: { platforms: string[] }): string[] {
  const all = platforms.length ? platforms : USUAL_PLATFORMS;
  return isOn(fields.skip_arm64) && all.length > 1 ? all.filter((each) => each !== "linux/arm64") : all;
}
