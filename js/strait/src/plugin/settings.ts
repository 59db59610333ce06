// `settings.strait` of the linter's config.
import { asOneOf, asOptions, asProfile } from "../arguments.js";
import type { Profile } from "../data.js";
import type { FileContext } from "./linter.js";

interface Settings {
  profile?: Profile | undefined;
  /** Whether the default rules report their doubtful findings too. */
  suspicious?: boolean | undefined;
}

export function settingsOf({ settings }: FileContext): Settings {
  const { profile, suspicious = false } = asOptions<Settings>(["profile", "suspicious"], settings.strait ?? {});
  return { profile: asProfile(profile), suspicious: asOneOf("`suspicious`", [true, false], suspicious) };
}
