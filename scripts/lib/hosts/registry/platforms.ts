// https://github.com/containerd/platforms has the rules that Docker follows.

const OTHER_NAMES: Record<string, string> = {
  x86_64: "amd64",
  aarch64: "arm64",
  i386: "386",
  armhf: "arm/v7",
  armel: "arm/v6",
  arm: "arm/v7",
  "amd64/v1": "amd64",
  "arm64/v8": "arm64",
};

/** The one spelling of a platform: `linux/arm64/v8` and `linux/aarch64` are both `linux/arm64`. */
export function usualSpelling(platform: string): string {
  const [os, ...rest] = platform.split("/");
  const architecture = rest.join("/");
  return `${os}/${OTHER_NAMES[architecture] ?? architecture}`;
}
