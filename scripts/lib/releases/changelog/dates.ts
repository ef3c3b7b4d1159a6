const MONTHS = "January February March April May June July August September October November December".split(" ");
const MONTH = `(?:${MONTHS.map((name) => name.slice(0, 3)).join("|")})[a-z]*`;
const DAY = "\\d{1,2}(?:st|nd|rd|th)?";

export const DATE = new RegExp(
  `\\d{4}([-./])\\d{1,2}\\1\\d{1,2}|\\d{1,2}([-./])\\d{1,2}\\2\\d{4}|${MONTH}\\.? ${DAY},? \\d{4}|${DAY} ${MONTH}\\.?,? \\d{4}`,
);

export const today = (): string => new Date().toISOString().slice(0, 10);

function ordinal(day: number): string {
  return day + (["th", "st", "nd", "rd"][day > 10 && day < 14 ? 0 : day % 10] ?? "th");
}

/** An ISO date, written as the model is. 01/02/2024 could be either way round, so such a model gets the ISO form. */
export function dateLike(model: string, iso: string): string {
  const [year = "", month = "", day = ""] = iso.split("-");
  const separator = /^\d{4}(.)/.exec(model)?.[1];
  if (separator) return [year, month, day].join(separator);
  if (!/[a-z]/.test(model)) return iso;
  const name = MONTHS[Number(month) - 1] ?? "";
  return model.replace(/\d{4}|\d+[a-z]*|[A-Z][a-z]+/g, (part) => {
    if (/^\d{4}$/.test(part)) return year;
    if (/^\d/.test(part)) return /[a-z]/.test(part) ? ordinal(Number(day)) : String(Number(day));
    return MONTHS.includes(part) ? name : name.slice(0, 3);
  });
}
