import type { ProfileData } from "./profile.js";

export const SCALP_ALARMS: ProfileData["alarms"] = { detection: { enabled: true } };
