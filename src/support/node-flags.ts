/** The options that Node was given, on the command line and in NODE_OPTIONS. */
export function nodeFlags(): string {
  return `${process.execArgv.join(' ')} ${process.env.NODE_OPTIONS ?? ''}`;
}
