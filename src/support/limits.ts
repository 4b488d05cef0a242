const MB = 1024 * 1024;

export const LIMITS = {
  sourceBytes: 32 * MB,
  /** package.json, tsconfig.json and pnpm-workspace.yaml. */
  manifestBytes: 16 * MB,
  baselineBytes: 64 * MB,
  patternLength: 1024,
  /** What the braces of one pattern may expand to. */
  patternAlternatives: 1024,
  /** Groups in groups, conditions in conditions, tsconfig files that extend others. */
  nesting: 64,
  /** In a source that has to be parsed: not much more overflows the parser's native stack. */
  bracketDepth: 1000,
  /** `else if`, `?:`, `=`, `=>`, JSX elements and the like. */
  chainedBranches: 2000,
  chainedOperators: 20_000,
} as const;

export function megabytes(bytes: number): string {
  return `${bytes / MB} MB`;
}
