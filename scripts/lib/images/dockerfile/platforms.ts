/** What an image is built for unless it says otherwise, and what GitHub has runners for. */
export const USUAL_PLATFORMS = ["linux/amd64", "linux/arm64"];

/** A plan's entries may be built for any of these, by jobs of the caller's own. */
export const ALL_PLATFORMS = [
  ...USUAL_PLATFORMS,
  ...["amd64/v2", "amd64/v3", "amd64/v4", "arm64/v8", "arm/v5", "arm/v6", "arm/v7", "386"].map(
    (rest) => `linux/${rest}`,
  ),
  ...["ppc64le", "s390x", "riscv64", "mips64le", "loong64"].map((rest) => `linux/${rest}`),
  ...["windows/amd64", "windows/arm64", "darwin/amd64", "darwin/arm64"],
];

export const AUTOMATIC = /(TARGET|BUILD)(PLATFORM|OSVERSION|OS|ARCH|VARIANT)/;

function argumentsFor(side: string, platform: string): [string, string][] {
  const [OS = "", ARCH = "", VARIANT = ""] = platform.split("/");
  const values = { PLATFORM: platform, OS, OSVERSION: "", ARCH, VARIANT };
  return Object.entries(values).map(([name, value]) => [side + name, value]);
}

/** The arguments that BuildKit sets by itself, for each way to build for the platforms. */
export function automaticArguments(platforms: readonly string[]): Map<string, string>[] {
  return platforms.flatMap((target) =>
    USUAL_PLATFORMS.map((builder) => new Map([...argumentsFor("TARGET", target), ...argumentsFor("BUILD", builder)])),
  );
}

export const OWN_PLATFORM = `linux/${process.arch === "arm64" ? "arm64" : "amd64"}`;

/** Not every arm64 processor runs 32-bit programs. */
export const runsNatively = (platform: string, machine: string): boolean =>
  `${platform}/`.startsWith(`${machine}/`) || (machine === "linux/amd64" && platform === "linux/386");
