import { andrzejak } from "./andrzejak.js";
import { monitor } from "./monitor.js";
import type { ProfileData } from "./profile.js";

export const PROFILES: readonly ProfileData[] = [monitor, andrzejak];
