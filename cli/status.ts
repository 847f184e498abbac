// What all commands share. Of several exit statuses, the highest counts.

/** In seconds. */
export const DEFAULT_TIMEOUT = 10;

export const SUCCESS_STATUS = 0;
/** Something is not proved, or not accepted. */
export const FAILURE_STATUS = 1;
/** Wrong usage, or a file that cannot be read or written. */
export const USAGE_STATUS = 2;

export class UsageError extends Error {}
