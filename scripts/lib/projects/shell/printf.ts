const ESCAPES: Record<string, string> = { n: "\n", t: "\t", r: "\r", "\\": "\\", '"': '"' };
const CONVERSION = /%(-?\d{0,2})(?:\.(\d+))?([sdibq%])/g;

export const unescaped = (text: string): string => text.replace(/\\(.)/g, (whole, letter) => ESCAPES[letter] ?? whole);

/** The format is used again while arguments are left. */
export function printf(format: string, values: string[]): string[] {
  const left = [...values];
  function convert(_: string, width: string, precision: string | undefined, letter: string): string {
    if (letter === "%") return "%";
    const value = left.shift() ?? "";
    const text = (letter === "b" ? unescaped(value) : value).slice(0, precision ? Number(precision) : undefined);
    if (width.startsWith("-")) return text.padEnd(-Number(width));
    return text.padStart(Number(width), width.startsWith("0") ? "0" : " ");
  }
  const rounds: string[] = [];
  do rounds.push(unescaped(format).replace(CONVERSION, convert));
  while (left.length > 0 && left.length < values.length);
  return rounds;
}
