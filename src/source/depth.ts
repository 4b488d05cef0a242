// The parser recurses on the native stack, and a tree that is too deep for it kills the process. So the depth is
// estimated first, in units of what one `+` takes. All of them together fit the 4 MB of a worker's stack.
import { tokenizer } from '../support/libraries.js';
import { LIMITS } from '../support/limits.js';
import type { SyntaxFault } from './model.js';

const BRACKET = LIMITS.chainedOperators / LIMITS.bracketDepth;
const BRANCH = LIMITS.chainedOperators / LIMITS.chainedBranches;

const OPENING = /^[([{]$/;
const CLOSING = /^[)\]}]$/;
/** What nests to the right. */
const BRANCHING = /^(?:=>|\*\*|(?:[-+*/%&|^]|\*\*|<<|>>>?|&&|\|\||\?\?)?=)$/;
const BLANK = /Space|Comment|LineTerminator/;

const TOO_DEEP =
  `its code is nested too deep for the parser: the limits are ${LIMITS.bracketDepth} brackets, ` +
  `${LIMITS.chainedBranches} branches or ${LIMITS.chainedOperators} operators in one chain`;

/** What lies between a pair of brackets. */
interface Level {
  /** The depth at which it starts. */
  base: number;
  /** Of the `else if` chain under way, which outlasts the statements in it. */
  branches: number;
  /** Of the expression or type under way. */
  links: number;
  /** How many of its `<` are open. */
  angles: number;
  /** `links` at each `?` that awaits its `:`. */
  conditions: number[];
}

const levelAt = (base: number): Level => ({ base, branches: 0, links: 0, angles: 0, conditions: [] });
const depthIn = ({ base, branches, links, angles }: Level): number =>
  base + branches + links + angles * BRACKET;

/** Those in strings and comments too. */
function deepestBracket(text: string): number {
  let [depth, deepest] = [0, 0];
  for (let offset = 0; offset < text.length; offset++) {
    const code = text.charCodeAt(offset);
    // `[` and `{` differ in one bit, as do `]` and `}`.
    if (code === 0x28 || (code | 0x20) === 0x7b) deepest = Math.max(deepest, ++depth);
    else if (depth > 0 && (code === 0x29 || (code | 0x20) === 0x7d)) depth--;
  }
  return deepest;
}

/** Most texts would be within the limit even if they were one chain, and need no tokens. */
function mayBeTooDeep(text: string): boolean {
  if (text.length <= LIMITS.bracketDepth) return false;
  const count = (pattern: RegExp): number => text.match(pattern)?.length ?? 0;
  const brackets = deepestBracket(text) + count(/<(?!\/)/g);
  const branches = count(/\?|=+|else|\*\*/g);
  return brackets * BRACKET + branches * BRANCH + count(/[-+*/%&|^!~.>)\]}`]/g) > LIMITS.chainedOperators;
}

function endExpression(level: Level): void {
  level.links = level.angles = level.conditions.length = 0;
}

function addOperator(level: Level, operator: string): void {
  // After these, each `<` so far was a comparison.
  if (operator === '&&' || operator === '||' || operator === '?') level.angles = 0;
  if (operator === ',' || operator === ';') endExpression(level);
  else if (operator === '?') level.conditions.push((level.links += BRANCH));
  else if (operator === ':') level.links = level.conditions.pop() ?? level.links;
  else if (operator === '<') level.angles++;
  else if (/^>+$/.test(operator)) level.angles = Math.max(0, level.angles - operator.length);
  else if (BRANCHING.test(operator)) level.links += BRANCH;
  // A union type is a flat list, and may be very long.
  else if (operator !== '|') level.links++;
}

function tooDeepAt(text: string, jsx: boolean): number | undefined {
  const outer: Level[] = [];
  let level = levelAt(0);
  let [offset, previous, endsOperand, startsLine] = [0, '', false, false];
  for (const { type, value } of tokenizer()(text, { jsx: jsx as true })) {
    offset += value.length;
    startsLine ||= type === 'LineTerminatorSequence';
    if (BLANK.test(type)) continue;
    const isSign = type.endsWith('Punctuator') || type.endsWith('Invalid');
    const opens = type === 'TemplateHead' || (isSign && OPENING.test(value));
    const closes = type === 'TemplateTail' || (isSign && CLOSING.test(value));
    if (opens) {
      outer.push(level);
      level = levelAt(depthIn(level) + BRACKET);
    } else if (closes) {
      level = outer.pop() ?? level;
      // Calls chain, and the braces of JSX do not.
      if (!type.startsWith('JSX')) level.links++;
    } else if (type === 'Punctuator') addOperator(level, value);
    else if (type === 'TemplateMiddle') endExpression(level);
    else if (type === 'NoSubstitutionTemplate') level.links++;
    else if (!isSign) {
      // A statement or a member that follows another with no semicolon.
      if (previous === '}' || (endsOperand && startsLine) || value === 'case') endExpression(level);
      if (value === 'if') level.branches = previous === 'else' ? level.branches + BRANCH : 0;
    }
    if (depthIn(level) > LIMITS.chainedOperators) return offset - value.length;
    previous = value;
    endsOperand = closes || !isSign || value === '>' || value === '++' || value === '--';
    startsLine = false;
  }
  return undefined;
}

/** Why a text must not be given to the parser. */
export function depthFault(text: string, jsx: boolean): SyntaxFault | undefined {
  try {
    const offset = mayBeTooDeep(text) ? tooDeepAt(text, jsx) : undefined;
    return offset === undefined ? undefined : { offset, message: TOO_DEEP };
  } catch (error) {
    // One literal of many megabytes overflows the tokenizer, and is no depth.
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
