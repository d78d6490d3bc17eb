/** The build fills it in. */
declare const CODE_HASH: string | undefined;

/** A hash of all the command's code. It is part of each cache's key, so that no result outlives the code that made it. */
export const CODE: string = typeof CODE_HASH === "string" ? CODE_HASH : "not built";
