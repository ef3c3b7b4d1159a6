/** Whether the workflow has what its sign-in needs. Dependabot's runs get none of the repository's secrets. */
export type Credentials = "given" | "missing" | "none";

/** The workflow's inputs that shape an image. */
export interface Settings {
  registry?: string;
  extraRegistries: string[];
  platforms: string[];
  pullRequestPlatforms: string[];
  push: boolean;
  scan: string;
  floatingTags: boolean;
  cache?: boolean;
  credentials?: Credentials;
}

/** Those of a caller that passes no input. */
export const NO_SETTINGS: Settings = {
  extraRegistries: [],
  platforms: [],
  pullRequestPlatforms: [],
  push: true,
  scan: "",
  floatingTags: false,
};
