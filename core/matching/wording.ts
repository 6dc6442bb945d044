export const TILTS_USED = "Matches were found in simulated tilted views.";
