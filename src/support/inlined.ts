/** The libraries that a bundle carries within it. The build fills this in for the command line. */
export const inlined = new Map<string, () => unknown>();
