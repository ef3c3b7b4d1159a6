export interface Arguments {
  positional: string[];
  /** The values of a flag, under any of its names. A switch has the value `true`. */
  values(...names: string[]): string[];
  has(...names: string[]): boolean;
}

/** `takesValue` tells of a flag whether the next word is its value. */
export function argumentsOf(words: string[], takesValue: (flag: string) => boolean): Arguments {
  const positional: string[] = [];
  const flags: [flag: string, value: string][] = [];
  const rest = [...words];
  for (let word = rest.shift(); word !== undefined; word = rest.shift()) {
    const [, flag, attached] = /^(--?\w[\w-]*)(?:=(.*))?$/s.exec(word) ?? [];
    if (flag) flags.push([flag, attached ?? (takesValue(flag) ? (rest.shift() ?? "") : "true")]);
    else positional.push(word);
  }
  const values = (...names: string[]) => flags.flatMap(([flag, value]) => (names.includes(flag) ? value : []));
  return { positional, values, has: (...names) => values(...names).some((value) => value !== "false") };
}

/** For the classic tools, whose one-letter flags may be joined, as in `-oP` and `-d.`. `withValue` lists letters. */
export function shortArgumentsOf(words: string[], withValue: string): Arguments {
  const separated: string[] = [];
  for (const word of words) {
    const isValue = withValue.includes(/^-(\w)$/.exec(separated.at(-1) ?? "")?.[1] ?? "\n");
    if (isValue || !/^-[a-z]./is.test(word)) {
      separated.push(word);
      continue;
    }
    const letters = [...word.slice(1)];
    const valued = letters.findIndex((letter) => withValue.includes(letter));
    const flags = valued < 0 ? letters : letters.slice(0, valued + 1);
    separated.push(...flags.map((letter) => `-${letter}`));
    if (flags.length < letters.length) separated.push(word.slice(flags.length + 1));
  }
  return argumentsOf(separated, (flag) => flag.length === 2 && withValue.includes(flag.slice(1)));
}

/** As a shell has to be given it. */
export function quoted(word: string): string {
  return /^[\w@%+=:,./-]+$/.test(word) ? word : `"${word.replace(/["$`\\]/g, "\\$&")}"`;
}
