// The imports further down in a file, where no comment, string or template can be open around them.
import type { ImportSite } from './model.js';
import { PLAIN_STRING, declarationAt, endOfMatch } from './prologue.js';
import type { Suspect } from './suspects.js';

/** `passage` starts in code, and holds no JSX. */
function surelyEndsInCode(passage: string): boolean {
  const comment = passage.lastIndexOf('/*');
  if (comment >= 0 && !passage.includes('*/', comment + 2)) return false;
  return !/`|\\[\r\n]/.test(passage) && !/['"/<]/.test(passage.slice(passage.lastIndexOf('\n') + 1));
}

/** Not so after `a.`, `this.#` or a letter. */
function leadsToOwnWord(passage: string): boolean {
  return /^$|[\s=([{,;]/.test(passage.slice(-1)) && !passage.trimEnd().endsWith('.');
}

function requireAt(text: string, call: Suspect): ImportSite | undefined {
  const start = call.end + 1;
  const end = text[call.end] === '(' ? endOfMatch(PLAIN_STRING, text, start) : -1;
  if (end < 0 || text[end] !== ')') return undefined;
  const [specifier, statement] = [text.slice(start + 1, end - 1), { start: call.start, end: end + 1 }];
  return { kind: 'require', specifier, start, end, statement, typeOnly: false, names: [] };
}

/** Undefined unless every suspect from this offset on is a plain declaration or a plain `require`. */
export function plainImports(
  text: string,
  from: number,
  suspects: readonly Suspect[],
): ImportSite[] | undefined {
  const sites: ImportSite[] = [];
  for (const suspect of suspects) {
    const { kind, start } = suspect;
    const site = kind === 'require' ? requireAt(text, suspect) : declarationAt(text, start);
    const previousEnd = sites.at(-1)?.statement.end ?? from;
    const passage = text.slice(previousEnd, start);
    if (!site || start < previousEnd || !surelyEndsInCode(passage) || !leadsToOwnWord(passage))
      return undefined;
    sites.push(site);
  }
  return sites;
}
