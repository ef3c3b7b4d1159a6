import { isRecord } from "../../core/files/data.ts";
import { firstUnknown, unknown } from "../shell/unknown.ts";
import { withOthers } from "./expressions.ts";

type Leg = Record<string, unknown>;

const MOST_LEGS = 256;

const agrees = (leg: Leg, other: Leg, keys = Object.keys(other)) =>
  Object.entries(other).every(([key, value]) => !keys.includes(key) || Bun.deepEquals(leg[key], value));

function crossed(axes: Leg): Leg[] {
  let legs: Leg[] = Object.keys(axes).length ? [{}] : [];
  for (const [key, values] of Object.entries(axes))
    legs = legs.flatMap((leg) => [values].flat().map((value) => ({ ...leg, [key]: value }))).slice(0, MOST_LEGS);
  return legs;
}

/** The legs of a matrix, by GitHub's rules for include and exclude. One that only a run knows has one unknown leg. */
export function legsOf(matrix: unknown): Leg[] {
  if (matrix === undefined) return [{}];
  const { include = [], exclude = [], ...axes } = isRecord(matrix) ? matrix : { include: matrix };
  if (!Array.isArray(include)) return [withOthers({}, (key) => firstUnknown(`${include}`) ?? unknown(`matrix.${key}`))];
  const excluded = [exclude].flat().filter(isRecord);
  const legs = crossed(axes).filter((leg) => !excluded.some((each) => agrees(leg, each)));
  const added: Leg[] = [];
  for (const extra of include.filter(isRecord)) {
    const extended = legs.filter((leg) => agrees(leg, extra, Object.keys(axes)));
    for (const leg of extended) Object.assign(leg, extra);
    if (!extended.length) added.push(extra);
  }
  return [...legs, ...added].slice(0, MOST_LEGS);
}
