import type { SurveyRequest } from "../../wire/survey";

/** Asks the kernel for a change, and resolves to whether it was made. */
export type Ask = (request: SurveyRequest) => Promise<boolean>;
