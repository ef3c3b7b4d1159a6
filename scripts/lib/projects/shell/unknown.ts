// A text may have parts that only a real run could fill in. Each remembers where it came from, for messages.

/** A text that holds this character is not wholly known. */
export const UNKNOWN = "\u0000";

const MARK = new RegExp(`${UNKNOWN}([\\da-f]*)${UNKNOWN}`, "g");
const LONGEST_SOURCE = 70;

export const isKnown = (text: string): boolean => !text.includes(UNKNOWN);

/** With each unknown part as its source. */
export const shown = (text: string): string =>
  text.replace(MARK, (_, source) => Buffer.from(source, "hex").toString()).replaceAll(UNKNOWN, "…");

/** The source is kept in hexadecimal, so that the mark stays one word to a shell. */
export function unknown(source: string): string {
  const line = shown(source).replace(/\s+/g, " ").trim();
  const short = line.length > LONGEST_SOURCE ? `${line.slice(0, LONGEST_SOURCE)}…` : line;
  return UNKNOWN + Buffer.from(short).toString("hex") + UNKNOWN;
}

/** The mark of the first unknown part among the texts. Whatever is made from them is unknown for that reason. */
export function firstUnknown(...texts: string[]): string | undefined {
  const text = texts.find((each) => !isKnown(each));
  return text && (text.match(MARK)?.[0] ?? unknown("…"));
}

export const knownPartOf = (text: string): string => text.replace(MARK, "").replaceAll(UNKNOWN, "");
