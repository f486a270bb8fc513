import type { Request } from "../../wire/outbox";

/** Asks the kernel for a change, and resolves to whether it was made. */
export type Ask = (request: Request) => Promise<boolean>;
