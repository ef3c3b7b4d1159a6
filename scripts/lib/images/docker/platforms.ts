import { UsageError } from "../../core/messages/errors.ts";
import { didYouMean } from "../../core/messages/words.ts";
import { usualSpelling } from "../../hosts/registry/platforms.ts";

const SYSTEM = /^(linux|windows|darwin|freebsd)\//;
const ARCHITECTURES = [
  "amd64",
  "arm64",
  "arm",
  "386",
  "ppc64le",
  "ppc64",
  "s390x",
  "riscv64",
  "loong64",
  "mips64le",
  "mips64",
  "mipsle",
  "mips",
];
const VARIANTS: Record<string, RegExp> = { amd64: /^v[2-4]$/, arm: /^v[5-8]$/, arm64: /^v[89](\.\d)?$/ };

function readPlatform(typed: string, label: string): string {
  const platform = usualSpelling(SYSTEM.test(typed) ? typed : `linux/${typed}`);
  const [, architecture = "", variant, ...more] = platform.split("/");
  const hasKnownVariant = variant === undefined || VARIANTS[architecture]?.test(variant);
  if (ARCHITECTURES.includes(architecture) && hasKnownVariant && !more.length) return platform;
  const hint = didYouMean(
    architecture,
    ARCHITECTURES.filter((each) => each !== architecture),
  );
  throw new UsageError(
    `${label} must hold platforms such as linux/amd64 or arm/v7, got ${JSON.stringify(typed)}.${hint}`,
  );
}

/** From a text that lists them in any way, with or without `linux/`. Each stands once, in its usual spelling. */
export function readPlatforms(text: string, label: string): string[] {
  const typed = text.toLowerCase().match(/[^\s,;"'[\]]+/g) ?? [];
  return [...new Set(typed.map((each) => readPlatform(each, label)))];
}
